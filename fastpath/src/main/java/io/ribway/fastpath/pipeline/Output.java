package io.ribway.fastpath.pipeline;

import static java.util.Objects.requireNonNull;

import io.ribway.fastpath.liveness.Transmitter;
import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.port.PortQueue;
import io.ribway.fastpath.shared.Counters;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.InterfaceCounter;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.shared.PortTable;
import io.ribway.fastpath.shared.Total;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Memory;
import org.jspecify.annotations.Nullable;

/** Gathers forwarded frames into a burst for each port, and sends single frames at once. */
final class Output implements Transmitter {
    /** The frames that wait for one port, and the interface that each leaves by. */
    private static final class Outbox {
        final PortQueue queue;
        final Frames frames = new Frames();
        final int[] egress = new int[Frames.CAPACITY];

        Outbox(PortQueue queue) {
            this.queue = queue;
        }
    }

    private final Burst burst;
    private final InterfaceTable interfaces;
    private final PortTable ports;
    private final Counters counters;
    private final Exits exits;
    private final @Nullable Outbox[] outboxes = new Outbox[PortTable.SIZE];
    private final Frames single = new Frames();

    /** For each port, a bit for every port whose buffers it can send. */
    private final long[] samePool = new long[PortTable.SIZE];

    /** A bit for every port with frames waiting. */
    private long waiting;

    Output(
            Burst burst,
            @Nullable PortQueue[] queues,
            InterfaceTable interfaces,
            PortTable ports,
            Counters counters,
            Exits exits) {
        this.burst = burst;
        this.interfaces = interfaces;
        this.ports = ports;
        this.counters = counters;
        this.exits = exits;
        for (int port = 0; port < queues.length; port++) {
            PortQueue queue = queues[port];
            if (queue != null) {
                outboxes[port] = new Outbox(queue);
                for (int other = 0; other < queues.length; other++) {
                    PortQueue source = queues[other];
                    samePool[port] |= source != null && source.pool().equals(queue.pool()) ? 1L << other : 0;
                }
            }
        }
    }

    /** Takes a rewritten frame from the burst. */
    void enqueue(int slot, int egress) {
        int port = interfaces.port(egress);
        Outbox outbox = outboxes[port];
        if (outbox == null) {
            exits.drop(slot, Drop.PATH_DOWN);
            return;
        }
        Frames frames = outbox.frames;
        if ((samePool[port] & (1L << burst.port)) != 0) {
            frames.add(burst.frames.buffer[slot], burst.frame(slot), burst.frames.length[slot]);
        } else if (!copy(slot, outbox)) {
            return;
        }
        outbox.egress[frames.count - 1] = egress;
        tagLast(frames, egress);
        waiting |= 1L << port;
    }

    void flush() {
        while (waiting != 0) {
            flush(Long.numberOfTrailingZeros(waiting));
        }
    }

    @Override
    public long prepare(int egress, int length) {
        Outbox outbox = outboxes[interfaces.port(egress)];
        return outbox != null && outbox.queue.pool().allocate(single, length) ? single.address[0] : NO_BUFFER;
    }

    @Override
    public void originate(int egress) {
        counters.add(single.count > 0 && sendPrepared(egress) ? Total.ORIGINATED : Total.ORIGINATED_LOST, 1);
    }

    /** Sends the prepared frame behind those that wait for its port. */
    boolean sendPrepared(int egress) {
        int port = interfaces.port(egress);
        flush(port);
        long destination = Memory.get48(single.address[0] + Ethernet.DESTINATION);
        tagLast(single, egress);
        int length = single.length[0];
        boolean sent = requireNonNull(outboxes[port]).queue.send(single) == 1;
        single.count = 0;
        counters.add(egress, sent ? counterFor(destination) : InterfaceCounter.OUT_DISCARDS, 1);
        counters.add(egress, InterfaceCounter.OUT_OCTETS, sent ? length : 0);
        return sent;
    }

    /** Moves a frame into a buffer of another kind of port. */
    private boolean copy(int slot, Outbox outbox) {
        int length = burst.frames.length[slot];
        if (!outbox.queue.pool().allocate(outbox.frames, length)) {
            exits.drop(slot, Drop.NO_BUFFER);
            return false;
        }
        Memory.copy(burst.frame(slot), outbox.frames.address[outbox.frames.count - 1], length);
        burst.pool().free(burst.frames.buffer[slot]);
        return true;
    }

    private void tagLast(Frames frames, int egress) {
        int vlan = interfaces.vlan(egress);
        if (vlan != 0) {
            int last = frames.count - 1;
            long frame = frames.address[last];
            long tagged = frame - Ethernet.TAG_BYTES;
            Ethernet.putAddresses(tagged, Memory.get48(frame), Memory.get48(frame + Ethernet.SOURCE));
            Memory.put32(tagged + Ethernet.TYPE, (Ethernet.TYPE_VLAN << Short.SIZE) | vlan);
            frames.address[last] = tagged;
            frames.length[last] += Ethernet.TAG_BYTES;
        }
    }

    private void flush(int port) {
        waiting &= ~(1L << port);
        Outbox outbox = requireNonNull(outboxes[port]);
        Frames frames = outbox.frames;
        int count = frames.count;
        if (count == 0) {
            return;
        }
        boolean up = ports.linkUp(port);
        int sent = up ? outbox.queue.send(frames) : 0;
        frames.count = 0;
        counters.add(Total.FORWARDED, sent);
        countSent(outbox, sent);
        for (int i = sent; i < count; i++) {
            counters.add(up ? Drop.TX_FULL : Drop.PATH_DOWN, 1);
            counters.add(outbox.egress[i], InterfaceCounter.OUT_DISCARDS, 1);
            if (!up) {
                outbox.queue.pool().free(frames.buffer[i]);
            }
        }
    }

    private void countSent(Outbox outbox, int sent) {
        int i = 0;
        while (i < sent) {
            int egress = outbox.egress[i];
            int first = i;
            long octets = 0;
            for (; i < sent && outbox.egress[i] == egress; i++) {
                octets += outbox.frames.length[i];
            }
            counters.add(egress, InterfaceCounter.OUT_UNICAST, i - first);
            counters.add(egress, InterfaceCounter.OUT_OCTETS, octets);
        }
    }

    private static InterfaceCounter counterFor(long destination) {
        if (destination == Ethernet.BROADCAST) {
            return InterfaceCounter.OUT_BROADCAST;
        }
        return Ethernet.isGroup(destination) ? InterfaceCounter.OUT_MULTICAST : InterfaceCounter.OUT_UNICAST;
    }
}
