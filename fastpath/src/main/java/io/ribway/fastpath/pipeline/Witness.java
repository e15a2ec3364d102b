package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.port.Picks;
import io.ribway.fastpath.port.PortQueue;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fastpath.tap.PacketTap;
import io.ribway.fastpath.tap.Step;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Memory;
import io.ribway.fib.ip.Family;
import io.ribway.fib.path.Adjacencies;
import io.ribway.fib.path.Groups;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the stages while somebody traces or captures, and tells the {@link PacketTap} what they have done.
 * It decides nothing, and the stages run the same code with it as without. They call it only while the tap is on, and
 * the JIT is told to inline none of it.
 */
final class Witness {
    private static final int PATH_BYTES = 3 * Long.BYTES;

    private final Burst burst;
    private final InterfaceTable interfaces;
    private final Groups groups;
    private final Adjacencies adjacencies;
    private final PacketTap tap;
    private final NanoClock clock;
    private final MemorySegment pathMemory = Arena.ofAuto().allocate(PATH_BYTES);
    private final long path = pathMemory.address();

    Witness(Burst burst, Tables tables, PacketTap tap, NanoClock clock) {
        this.clock = clock;
        this.burst = burst;
        this.tap = tap;
        interfaces = tables.interfaces();
        groups = tables.fib().groups();
        adjacencies = tables.fib().adjacencies();
    }

    /** Begins a burst whose frames are still as they came. */
    void arrived() {
        begin();
        int parent = interfaces.find(burst.port, 0);
        for (int slot = 0; slot < burst.frames.count; slot++) {
            long frame = burst.frame(slot);
            int length = burst.frames.length(slot);
            int ingress = interfaces.find(burst.port, Ethernet.isTagged(frame, length) ? Ethernet.vlan(frame) : 0);
            tap.arrive(Step.ARRIVED, slot, ingress == InterfaceTable.NONE ? parent : ingress, parent, frame, length);
        }
    }

    /** Begins a burst of one packet that was held. */
    void resumed() {
        begin();
        tap.arrive(
                Step.RESUMED, 0, burst.ingress[0], parentOf(burst.ingress[0]), burst.frame(0), burst.frames.length(0));
    }

    void end() {
        tap.end();
        burst.tapped = false;
    }

    /** Takes the groups that the lookup found, and the adjacencies that the packets are about to take. */
    void routed(Batch batch, int count, int[] chosen, Family family, PathSelector selector) {
        for (int i = 0; i < count; i++) {
            if (tap.traces(batch.slots[i])) {
                tap.note(Step.LOOKED_UP, batch.slots[i], batch.groups[i], 0, 0, 0);
                notePaths(batch.slots[i], groups.head(batch.groups[i]), chosen[i], family, selector);
            }
        }
    }

    /** The step is {@link Step#TO_CONTROL} or {@link Step#TO_HOST}. */
    void offered(Step step, int slot, int kind, @Nullable Drop refusal) {
        tap.note(step, slot, kind, refusal == null ? Step.TAKEN : refusal.ordinal(), 0, 0);
    }

    /** A step without details. */
    void note(Step step, int slot) {
        tap.note(step, slot, 0, 0, 0, 0);
    }

    void fragmented(int slot, int egress, int mtu) {
        tap.note(Step.FRAGMENTED, slot, egress, mtu, burst.frame(slot), burst.frames.length(slot));
    }

    void dropped(int slot, Drop reason) {
        tap.drop(slot, reason);
    }

    /** Sends forwarded frames, which were taken from a port's outbox. Afterwards they are the port's. */
    int send(PortQueue queue, Frames frames, Picks picks) {
        int count = frames.count;
        for (int i = 0; i < count; i++) {
            int egress = Outboxes.egress(picks, i);
            tap.leave(picks.slot(i), egress, parentOf(egress), frames.address(i), frames.length(i));
        }
        int sent = queue.send(frames);
        for (int i = sent; i < count; i++) {
            tap.drop(picks.slot(i), Drop.TX_FULL);
        }
        return sent;
    }

    /** Sends one frame of the router's own, during a burst or between two. */
    int sendOwn(PortQueue queue, Frames single, int egress) {
        if (!burst.tapped) {
            tap.begin(clock.nanoTime());
        }
        tap.leave(PacketTap.OWN_FRAME, egress, parentOf(egress), single.address(0), single.length(0));
        int sent = queue.send(single);
        if (sent == 0) {
            tap.drop(PacketTap.OWN_FRAME, Drop.TX_FULL);
        }
        if (!burst.tapped) {
            tap.end();
        }
        return sent;
    }

    /** By the cycle's time, a request and its answer from another port could seem to have come at once. */
    private void begin() {
        burst.tapped = true;
        tap.begin(clock.nanoTime());
    }

    /** An adjacency that is both a member and a repair path was chosen as the member, which ranks higher. */
    private void notePaths(int slot, int head, int chosen, Family family, PathSelector selector) {
        boolean single = Groups.isAdjacency(head);
        int members = single ? 1 : Groups.memberCount(head);
        boolean found = false;
        for (int i = 0; i < (single ? 1 : 2 * members); i++) {
            int member = i % members;
            boolean repair = i >= members;
            int adjacency = single ? head : repair ? groups.repair(head, member) : groups.primary(head, member);
            if (!repair || adjacency != Adjacencies.NONE) {
                int flags = (repair ? Step.REPAIR : 0) | (adjacency == chosen && !found ? Step.CHOSEN : 0);
                notePath(slot, member, flags | selector.liveness(adjacency, family), adjacency);
                found |= adjacency == chosen;
            }
        }
        if (!found && chosen != Adjacencies.NONE) {
            notePath(slot, Step.NO_MEMBER, Step.CHOSEN | selector.liveness(chosen, family), chosen);
        }
    }

    private void notePath(int slot, int member, int flags, int adjacency) {
        Memory.put64(path, adjacencies.action(adjacency));
        Memory.put64(path + Long.BYTES, adjacencies.high(adjacency));
        Memory.put64(path + 2 * Long.BYTES, adjacencies.low(adjacency));
        tap.note(Step.PATH, slot, member, flags, path, PATH_BYTES);
    }

    private int parentOf(int interfaceIndex) {
        return interfaces.find(interfaces.port(interfaceIndex), 0);
    }
}
