package io.ribway.fastpath.port.xdp;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.wire.Memory;
import io.ribway.linux.Alarm;
import io.ribway.linux.Errno;
import io.ribway.linux.xdp.RingMemory;
import io.ribway.linux.xdp.XdpSocket;
import org.agrona.UnsafeApi;

/** The sending half of a socket: frames go down the send ring, and their buffers come up the completion ring. */
final class Sender {
    /** Fewer than the rings hold, so neither can fill, and a port that is stuck cannot empty the pool. */
    private static final int MAX_IN_FLIGHT = XdpSocket.RING_SIZE / 2;

    /** A whole burst of the longest frames fits, and the rings still cannot overflow. */
    private static final int MAX_CHAINED_IN_FLIGHT = XdpSocket.RING_SIZE;

    /** The least that one system call sends in copy mode: TX_BATCH_SIZE in net/xdp/xsk.c. */
    private static final int KERNEL_BATCH = 32;

    private final XdpPool pool;
    private final Loans loans;
    private final SharedRing sending;
    private final SharedRing completed;
    private final Doorbell doorbell;
    private final int maxInFlight;
    private final int maxFrameBytes;
    private int inFlight;

    Sender(XdpPool pool, Loans loans, RingMemory sending, RingMemory completed, Doorbell doorbell, boolean chained) {
        this.pool = pool;
        this.loans = loans;
        this.sending = SharedRing.toKernel(sending);
        this.completed = SharedRing.fromKernel(completed);
        this.doorbell = doorbell;
        maxInFlight = chained ? MAX_CHAINED_IN_FLIGHT : MAX_IN_FLIGHT;
        maxFrameBytes = chained ? JumboBuffers.MAX_FRAME_BYTES : XdpPool.MAX_FRAME_BYTES;
    }

    int send(Frames frames) {
        if (doorbell.unanswered()) {
            doorbell.ring();
        }
        // Frames queued on a device that is down would only arrive stale.
        int count = doorbell.unanswered() ? 0 : enqueue(frames);
        if (count < frames.count) {
            discard(frames, count);
        }
        upkeep();
        return count;
    }

    /** Has the kernel send what waits, and frees what it has sent. */
    void upkeep() {
        if (inFlight > 0) {
            if (sending.needsWakeup() && doorbell.isDue()) {
                flush();
            }
            reap();
        }
    }

    void reportRefusalsTo(Alarm alarm) {
        doorbell.reportRefusalsTo(alarm);
    }

    /** The buffers that the kernel has. */
    int lent() {
        return inFlight;
    }

    private int enqueue(Frames frames) {
        int count = enqueuePlain(frames, 0);
        while (count < frames.count && enqueueJumbo(frames, count)) {
            count = enqueuePlain(frames, count + 1);
        }
        return count;
    }

    /** Takes frames that lie in the kernel's buffers, and returns the index of the first that it has left. */
    private int enqueuePlain(Frames frames, int from) {
        int limit = Math.min(frames.count - from, maxInFlight - inFlight);
        int count = 0;
        while (count < limit) {
            long buffer = frames.buffer(from + count);
            long offset = frames.address(from + count) - pool.base();
            int length = frames.length(from + count);
            // The kernel would skip such a descriptor, and never return its buffer.
            if (length <= 0 || offset + length > buffer + XdpPool.BUFFER_BYTES) {
                break;
            }
            loans.lend(buffer);
            sending.describe(count++, offset, length, 0);
        }
        publish(count);
        return from + count;
    }

    /** Copies a frame from a jumbo buffer into a chain, whole or not at all. */
    private boolean enqueueJumbo(Frames frames, int index) {
        int length = frames.length(index);
        int parts = Math.ceilDiv(length, XdpPool.BUFFER_BYTES);
        if (!JumboBuffers.isOne(frames.buffer(index)) || length <= 0 || length > maxFrameBytes) {
            return false;
        }
        if (parts > maxInFlight - inFlight || pool.available(parts) < parts) {
            return false;
        }
        for (int part = 0; part < parts; part++) {
            int done = part * XdpPool.BUFFER_BYTES;
            int size = Math.min(length - done, XdpPool.BUFFER_BYTES);
            long buffer = pool.take();
            Memory.copy(frames.address(index) + done, pool.base() + buffer, size);
            loans.lend(buffer);
            sending.describe(part, buffer, size, part < parts - 1 ? SharedRing.CONTINUED : 0);
        }
        publish(parts);
        pool.free(frames.buffer(index));
        return true;
    }

    private void publish(int descriptors) {
        sending.advance(descriptors);
        inFlight += descriptors;
    }

    private void discard(Frames frames, int from) {
        for (int i = from; i < frames.count; i++) {
            pool.free(frames.buffer(i));
        }
        // A zero-copy driver may complete frames only when it is woken, and with an empty ring nothing else wakes it.
        if (sending.pending() == 0 && sending.needsWakeup() && !doorbell.unanswered()) {
            doorbell.ring();
        }
    }

    /**
     * In copy mode a call ends early with EAGAIN after a batch, and with EBUSY after a frame that the device dropped.
     * EAGAIN also means that the device is full, so the calls are bounded, and the next cycle goes on.
     */
    private void flush() {
        int left = sending.pending();
        while (left > 0) {
            int error = doorbell.ring();
            if (error == Errno.EAGAIN) {
                left -= KERNEL_BATCH;
            } else if (error == Errno.EBUSY) {
                left--;
            } else {
                return;
            }
        }
    }

    private void reap() {
        int count = completed.arrived();
        for (int i = 0; i < count; i++) {
            long buffer = XdpPool.bufferAt(UnsafeApi.getLong(completed.offset(i)));
            loans.settle(buffer);
            pool.put(buffer);
        }
        completed.advance(count);
        inFlight -= count;
    }
}
