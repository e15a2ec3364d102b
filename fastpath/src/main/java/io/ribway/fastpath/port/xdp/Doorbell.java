package io.ribway.fastpath.port.xdp;

import io.ribway.linux.Alarm;
import io.ribway.linux.Errno;
import io.ribway.linux.Syscall;
import java.util.function.IntSupplier;

/** The system call that makes the kernel look at one of a socket's rings. */
final class Doorbell {
    private static final int MSG_DONTWAIT = 0x40;
    private static final long RETRY_NS = 1_000_000;

    private final IntSupplier knock;
    private volatile Alarm alarm = Alarm.UNHEARD;
    private boolean unanswered;
    private long lastRingNs;

    /** A wrong error number only moves the next ring, so {@link Errno#latest} will do. */
    Doorbell(Syscall call, int fd) {
        this(() -> call.invoke(fd, 0, 0, MSG_DONTWAIT, 0, 0) < 0 ? Errno.latest() : 0);
    }

    Doorbell(IntSupplier knock) {
        this.knock = knock;
    }

    /** Any thread may call this. */
    void reportRefusalsTo(Alarm listener) {
        alarm = listener;
    }

    /** Returns 0 or an error number. */
    int ring() {
        int error = knock.getAsInt();
        unanswered = error > 0 && error != Errno.EAGAIN && error != Errno.EBUSY && error != Errno.ENOBUFS;
        if (unanswered) {
            lastRingNs = System.nanoTime();
        }
        if (unanswered || error == Errno.EBUSY) {
            alarm.raise();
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
