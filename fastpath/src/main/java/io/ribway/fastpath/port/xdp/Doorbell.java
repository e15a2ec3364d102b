package io.ribway.fastpath.port.xdp;

import io.ribway.linux.Errno;
import io.ribway.linux.Syscall;

/** The system call that makes the kernel look at one of a socket's rings. */
final class Doorbell {
    private static final int MSG_DONTWAIT = 0x40;
    private static final long RETRY_NS = 1_000_000;

    private final Syscall call;
    private final int fd;
    private boolean unanswered;
    private long lastRingNs;

    Doorbell(Syscall call, int fd) {
        this.call = call;
        this.fd = fd;
    }

    /** Returns 0 or an error number. A wrong number only moves the next ring, so {@link Errno#latest} will do. */
    int ring() {
        int error = call.invoke(fd, 0, 0, MSG_DONTWAIT, 0, 0) < 0 ? Errno.latest() : 0;
        unanswered = error > 0 && error != Errno.EAGAIN && error != Errno.EBUSY && error != Errno.ENOBUFS;
        if (unanswered) {
            lastRingNs = System.nanoTime();
        }
        return error;
    }

    /** Whether the last ring found the device down or deleted, rather than only busy. */
    boolean unanswered() {
        return unanswered;
    }

    /** Whether upkeep may ring. A dead device must not cost the worker's other ports a system call on every cycle. */
    boolean isDue() {
        return !unanswered || System.nanoTime() - lastRingNs >= RETRY_NS;
    }
}
