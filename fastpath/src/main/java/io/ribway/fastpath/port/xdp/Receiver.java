package io.ribway.fastpath.port.xdp;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.wire.Memory;
import io.ribway.linux.xdp.RingMemory;
import org.agrona.UnsafeApi;

/** The receiving half of a socket: empty buffers go down the fill ring and come up the receive ring with a frame. */
final class Receiver {
    private final XdpPool pool;
    private final Loans loans;
    private final SharedRing received;
    private final SharedRing fill;
    private final Doorbell doorbell;
    private final int share;
    private final boolean chained;

    /** How many buffers the kernel lacks of its share. */
    private int owed;

    /** The kernel gets its {@code share} of buffers on the first call, since only the worker may take them. */
    Receiver(
            XdpPool pool,
            Loans loans,
            RingMemory received,
            RingMemory fill,
            Doorbell doorbell,
            int share,
            boolean chained) {
        this.pool = pool;
        this.loans = loans;
        this.received = SharedRing.fromKernel(received);
        this.fill = SharedRing.toKernel(fill);
        this.doorbell = doorbell;
        this.share = share;
        this.chained = chained;
        owed = share;
    }

    /** Appends what has arrived, as far as there is room. */
    void receive(Frames frames) {
        int count = Math.min(received.arrived(), XdpQueue.BURST - frames.count);
        if (count > 0) {
            if (chained) {
                takeChains(frames);
            } else {
                take(frames, count);
            }
        }
        if (owed > 0) {
            refill();
        }
        if (count == 0 && fill.needsWakeup() && doorbell.isDue()) {
            doorbell.ring();
        }
    }

    /** The buffers that the kernel has, empty or with a frame. */
    int lent() {
        return share - owed;
    }

    private void take(Frames frames, int count) {
        for (int i = 0; i < count; i++) {
            long descriptor = received.descriptor(i);
            long offset = SharedRing.frameOffset(descriptor);
            long buffer = XdpPool.bufferAt(offset);
            loans.settle(buffer);
            frames.add(buffer, pool.base() + offset, UnsafeApi.getInt(descriptor + SharedRing.LENGTH));
        }
        received.advance(count);
        owed += count;
    }

    /** A chain stays in the ring until its last part is there. */
    private void takeChains(Frames frames) {
        int arrived = received.arrived();
        while (arrived > 0 && frames.count < XdpQueue.BURST) {
            int parts = 0;
            int length = 0;
            boolean continued = true;
            while (continued && parts < arrived) {
                long descriptor = received.descriptor(parts++);
                length += UnsafeApi.getInt(descriptor + SharedRing.LENGTH);
                continued = (UnsafeApi.getInt(descriptor + SharedRing.OPTIONS) & SharedRing.CONTINUED) != 0;
            }
            if (continued) {
                return;
            }
            if (parts == 1) {
                take(frames, 1);
            } else if (pool.jumbo().allocate(frames, length)) {
                join(parts, frames.address(frames.count - 1));
            } else {
                // An empty frame stands for it, so that the pipeline counts it.
                take(frames, 1);
                frames.setLength(frames.count - 1, 0);
                release(parts - 1);
            }
            arrived -= parts;
        }
    }

    private void join(int parts, long frame) {
        long end = frame;
        for (int i = 0; i < parts; i++) {
            long descriptor = received.descriptor(i);
            int length = UnsafeApi.getInt(descriptor + SharedRing.LENGTH);
            Memory.copy(pool.base() + SharedRing.frameOffset(descriptor), end, length);
            end += length;
        }
        release(parts);
    }

    private void release(int count) {
        for (int i = 0; i < count; i++) {
            long buffer = XdpPool.bufferAt(SharedRing.frameOffset(received.descriptor(i)));
            loans.settle(buffer);
            pool.put(buffer);
        }
        received.advance(count);
        owed += count;
    }

    private void refill() {
        int count = pool.available(owed);
        for (int i = 0; i < count; i++) {
            long buffer = pool.take();
            loans.lend(buffer);
            UnsafeApi.putLong(fill.offset(i), buffer);
        }
        fill.advance(count);
        owed -= count;
    }
}
