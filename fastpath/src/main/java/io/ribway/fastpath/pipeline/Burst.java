package io.ribway.fastpath.pipeline;

import static java.util.Objects.requireNonNull;

import io.ribway.fastpath.port.BufferPool;
import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.port.PortQueue;
import io.ribway.fastpath.wire.Ethernet;
import org.jspecify.annotations.Nullable;

/** The frames under way, which all came from one port. A frame is known by its slot, and has no VLAN tag. */
final class Burst {
    final Frames frames = new Frames();

    /** The interface that each frame came in on. */
    final int[] ingress = new int[Frames.CAPACITY];

    /** The interface that all of them came in on, or {@link InterfaceTable#NONE} if they may differ. */
    int sharedIngress;

    /** The port that the frames came from. */
    int port;

    /** Whether that port's senders may leave checksums unfinished. */
    boolean unfinishedChecksums;

    long nowNs;

    /** Whether the {@link Witness} is to hear of this burst. */
    boolean tapped;

    private final @Nullable PortQueue[] queues;

    Burst(@Nullable PortQueue[] queues) {
        this.queues = queues;
    }

    /** Where the frames' buffers belong. */
    BufferPool pool() {
        return requireNonNull(queues[port]).pool();
    }

    long frame(int slot) {
        return frames.address(slot);
    }

    /** The address of what follows the Ethernet header. */
    long packet(int slot) {
        return frames.address(slot) + Ethernet.HEADER;
    }

    int packetLength(int slot) {
        return frames.length(slot) - Ethernet.HEADER;
    }

    /** Cuts off the padding of a short frame. */
    void trim(int slot, int packetLength) {
        if (packetLength != packetLength(slot)) {
            frames.setLength(slot, Ethernet.HEADER + packetLength);
        }
    }
}
