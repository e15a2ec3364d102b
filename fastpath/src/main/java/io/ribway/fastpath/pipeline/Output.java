package io.ribway.fastpath.pipeline;

import static java.util.Objects.requireNonNull;

import io.ribway.fastpath.liveness.Transmitter;
import io.ribway.fastpath.port.BufferPool;
import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.port.Picks;
import io.ribway.fastpath.port.PortQueue;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Counters;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.InterfaceCounter;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.shared.PortTable;
import io.ribway.fastpath.shared.TapTable;
import io.ribway.fastpath.shared.Total;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Memory;
import org.jspecify.annotations.Nullable;

/** Sends the forwarded frames of a burst, a port at a time, and sends single frames at once. */
final class Output implements Transmitter {
    private final Burst burst;
    private final @Nullable PortQueue[] queues;
    private final InterfaceTable interfaces;
    private final PortTable ports;
    private final Counters counters;
    private final TapTable taps;
    private final Witness witness;
    private final Exits exits;
    private final Outboxes outboxes;
    private final Frames single = new Frames();
    private final Frames adapted = new Frames();

    Output(
            Burst burst,
            @Nullable PortQueue[] queues,
            InterfaceTable interfaces,
            Channel channel,
            Outboxes outboxes,
            Counters counters,
            Witness witness,
            Exits exits) {
        this.burst = burst;
        this.queues = queues;
        this.interfaces = interfaces;
        ports = channel.ports();
        taps = channel.taps();
        this.counters = counters;
        this.witness = witness;
        this.exits = exits;
        this.outboxes = outboxes;
    }

    /** Takes a rewritten frame from the burst. */
    void enqueue(int slot, int egress) {
        outboxes.add(
                outboxes.of(interfaces.port(egress)),
                Outboxes.label(egress, interfaces.vlan(egress)),
                slot,
                burst.frames.length(slot));
    }

    void flush() {
        while (!outboxes.isEmpty()) {
            flush(outboxes.firstPort());
        }
    }

    @Override
    public long prepare(int egress, int length) {
        PortQueue queue = queues[interfaces.port(egress)];
        return queue != null && queue.pool().allocate(single, length) ? single.address(0) : NO_BUFFER;
    }

    @Override
    public void originate(int egress) {
        counters.add(single.count > 0 && sendPrepared(egress) ? Total.ORIGINATED : Total.ORIGINATED_LOST, 1);
    }

    /** Sends the prepared frame behind those that wait for its port. */
    boolean sendPrepared(int egress) {
        int port = interfaces.port(egress);
        if (outboxes.holdsFramesFor(port)) {
            flush(port);
        }
        long destination = Memory.get48(single.address(0) + Ethernet.DESTINATION);
        tagLast(single, egress);
        int length = single.length(0);
        PortQueue queue = requireNonNull(queues[port]);
        boolean sent = (taps.isOn(burst.nowNs) ? witness.sendOwn(queue, single, egress) : queue.send(single)) == 1;
        single.count = 0;
        counters.add(egress, sent ? counterFor(destination) : InterfaceCounter.OUT_DISCARDS, 1);
        counters.add(egress, InterfaceCounter.OUT_OCTETS, sent ? length : 0);
        return sent;
    }

    private void flush(int port) {
        long tally = outboxes.tally(port);
        Picks picks = outboxes.take(port);
        PortQueue queue = queues[port];
        if (queue == null || !ports.linkUp(port)) {
            for (int i = 0; i < picks.count; i++) {
                exits.drop(picks.slot(i), Drop.PATH_DOWN);
            }
        } else if (Outboxes.anyTagged(tally) || !queue.pool().equals(burst.pool()) || burst.tapped) {
            sendUnusual(queue, picks);
        } else {
            sendAsTheyAre(queue, picks, Outboxes.octets(tally));
        }
    }

    private void sendAsTheyAre(PortQueue queue, Picks picks, long allOctets) {
        int sent = queue.send(burst.frames, picks);
        long octets = allOctets;
        for (int i = sent; i < picks.count; i++) {
            octets -= burst.frames.length(picks.slot(i));
        }
        int untagged = Outboxes.egress(picks, 0);
        counters.add(untagged, InterfaceCounter.OUT_UNICAST, sent);
        counters.add(untagged, InterfaceCounter.OUT_OCTETS, octets);
        countFates(picks, sent);
    }

    private void sendUnusual(PortQueue queue, Picks picks) {
        adapt(picks, queue.pool());
        if (picks.count == 0) {
            return;
        }
        int sent = burst.tapped ? witness.send(queue, adapted, picks) : queue.send(adapted);
        for (int i = 0; i < sent; i++) {
            counters.add(Outboxes.egress(picks, i), InterfaceCounter.OUT_UNICAST, 1);
            counters.add(Outboxes.egress(picks, i), InterfaceCounter.OUT_OCTETS, adapted.length(i));
        }
        countFates(picks, sent);
    }

    /** Tags the frames, and copies them if the port is of a kind that has other buffers. Lost ones leave the picks. */
    private void adapt(Picks picks, BufferPool pool) {
        adapted.count = 0;
        for (int i = 0; i < picks.count; i++) {
            int slot = picks.slot(i);
            int length = burst.frames.length(slot);
            if (pool.equals(burst.pool())) {
                adapted.add(burst.frames.buffer(slot), burst.frame(slot), length);
            } else if (pool.allocate(adapted, length)) {
                Memory.copy(burst.frame(slot), adapted.address(adapted.count - 1), length);
                burst.pool().free(burst.frames.buffer(slot));
            } else {
                exits.drop(slot, Drop.NO_BUFFER);
                continue;
            }
            picks.set(adapted.count - 1, picks.get(i));
            tagLast(adapted, Outboxes.egress(picks, i));
        }
        picks.count = adapted.count;
    }

    private void tagLast(Frames frames, int egress) {
        int vlan = interfaces.vlan(egress);
        if (vlan != 0) {
            int last = frames.count - 1;
            long frame = frames.address(last);
            long tagged = frame - Ethernet.TAG_BYTES;
            Ethernet.putAddresses(tagged, Memory.get48(frame), Memory.get48(frame + Ethernet.SOURCE));
            Memory.put32(tagged + Ethernet.TYPE, (Ethernet.TYPE_VLAN << Short.SIZE) | vlan);
            frames.skip(last, -Ethernet.TAG_BYTES);
        }
    }

    private void countFates(Picks picks, int sent) {
        counters.add(Total.FORWARDED, sent);
        for (int i = sent; i < picks.count; i++) {
            counters.add(Outboxes.egress(picks, i), InterfaceCounter.OUT_DISCARDS, 1);
            counters.add(Drop.TX_FULL, 1);
        }
    }

    private static InterfaceCounter counterFor(long destination) {
        if (destination == Ethernet.BROADCAST) {
            return InterfaceCounter.OUT_BROADCAST;
        }
        return Ethernet.isGroup(destination) ? InterfaceCounter.OUT_MULTICAST : InterfaceCounter.OUT_UNICAST;
    }
}
