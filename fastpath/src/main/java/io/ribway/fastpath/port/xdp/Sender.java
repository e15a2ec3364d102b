package io.ribway.fastpath.port.xdp;

import io.ribway.fastpath.port.Frames;
import io.ribway.linux.Errno;
import io.ribway.linux.xdp.XdpSocket;
import org.agrona.UnsafeApi;

/** The sending half of a socket: frames go down the send ring, and their buffers come up the completion ring. */
final class Sender {
    /** Fewer than the rings hold, so neither can fill, and a port that is stuck cannot empty the pool. */
    private static final int MAX_IN_FLIGHT = XdpSocket.RING_SIZE / 2;

    /** What one system call sends in copy mode: TX_BATCH_SIZE in net/xdp/xsk.c. */
    private static final int KERNEL_BATCH = 32;

    private final XdpPool pool;
    private final Loans loans;
    private final SharedRing sending;
    private final SharedRing completed;
    private final Doorbell doorbell;
    private int inFlight;

    Sender(XdpPool pool, Loans loans, SharedRing sending, SharedRing completed, Doorbell doorbell) {
        this.pool = pool;
        this.loans = loans;
        this.sending = sending;
        this.completed = completed;
        this.doorbell = doorbell;
    }

    int send(Frames frames) {
        if (doorbell.unanswered()) {
            doorbell.ring();
        }
        // Frames queued on a device that is down would only arrive stale.
        int room = doorbell.unanswered() ? 0 : MAX_IN_FLIGHT - inFlight;
        int count = enqueue(frames, Math.min(frames.count, room));
        for (int i = count; i < frames.count; i++) {
            pool.free(frames.buffer(i));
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

    private int enqueue(Frames frames, int limit) {
        int count = 0;
        while (count < limit) {
            long buffer = frames.buffer(count);
            long offset = frames.address(count) - pool.base();
            int length = frames.length(count);
            // The kernel would skip such a descriptor, and never return its buffer.
            if (length <= 0 || offset + length > buffer + XdpPool.BUFFER_BYTES) {
                break;
            }
            loans.lend(buffer);
            long descriptor = sending.descriptor(count);
            UnsafeApi.putLong(descriptor, offset);
            UnsafeApi.putInt(descriptor + SharedRing.LENGTH, length);
            count++;
        }
        sending.advance(count);
        inFlight += count;
        return count;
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
            pool.free(buffer);
        }
        completed.advance(count);
        inFlight -= count;
    }
}
