package io.ribway.fastpath.pipeline;

import static java.util.Objects.requireNonNull;

import io.ribway.fastpath.liveness.Transmitter;
import io.ribway.fastpath.port.BufferPool;
import io.ribway.fastpath.port.Frames;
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
                burst.frames.buffer(slot),
                burst.frame(slot),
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
        Frames frames = outboxes.take(port);
        PortQueue queue = queues[port];
        if (queue == null || !ports.linkUp(port)) {
            for (int i = 0; i < frames.count; i++) {
                exits.drop(outboxes.slot(port, i), Drop.PATH_DOWN);
            }
            return;
        }
        boolean plain = !Outboxes.anyTagged(tally) && queue.pool().equals(burst.pool());
        if (!plain) {
            adapt(port, frames, queue.pool());
        }
        int count = frames.count;
        if (count == 0) {
            return;
        }
        int sent = burst.tapped ? witness.send(queue, frames, outboxes, port) : queue.send(frames);
        counters.add(Total.FORWARDED, sent);
        if (plain && sent == count) {
            int untagged = outboxes.egress(port, 0);
            counters.add(untagged, InterfaceCounter.OUT_UNICAST, sent);
            counters.add(untagged, InterfaceCounter.OUT_OCTETS, Outboxes.octets(tally));
        } else {
            countEach(port, frames, count, sent);
        }
    }

    /** Tags the frames, and copies them if the port is of a kind that has other buffers. */
    private void adapt(int port, Frames frames, BufferPool pool) {
        int count = frames.count;
        frames.count = 0;
        for (int i = 0; i < count; i++) {
            int slot = outboxes.slot(port, i);
            int length = burst.frames.length(slot);
            if (pool.equals(burst.pool())) {
                frames.add(burst.frames.buffer(slot), burst.frame(slot), length);
            } else if (pool.allocate(frames, length)) {
                Memory.copy(burst.frame(slot), frames.address(frames.count - 1), length);
                burst.pool().free(burst.frames.buffer(slot));
            } else {
                exits.drop(slot, Drop.NO_BUFFER);
                continue;
            }
            outboxes.moveOrigin(port, i, frames.count - 1);
            tagLast(frames, outboxes.egress(port, i));
        }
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

    private void countEach(int port, Frames frames, int count, int sent) {
        for (int i = 0; i < sent; i++) {
            counters.add(outboxes.egress(port, i), InterfaceCounter.OUT_UNICAST, 1);
            counters.add(outboxes.egress(port, i), InterfaceCounter.OUT_OCTETS, frames.length(i));
        }
        for (int i = sent; i < count; i++) {
            counters.add(outboxes.egress(port, i), InterfaceCounter.OUT_DISCARDS, 1);
        }
        counters.add(Drop.TX_FULL, count - sent);
    }

    private static InterfaceCounter counterFor(long destination) {
        if (destination == Ethernet.BROADCAST) {
            return InterfaceCounter.OUT_BROADCAST;
        }
        return Ethernet.isGroup(destination) ? InterfaceCounter.OUT_MULTICAST : InterfaceCounter.OUT_UNICAST;
    }
}
