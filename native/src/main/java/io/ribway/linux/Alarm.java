package io.ribway.linux;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.concurrent.TimeUnit;

/**
 * Lets threads wake one that sleeps. It is a futex, since {@code LockSupport.unpark} takes a mutex, for which a worker
 * could have to wait. No call allocates.
 */
public final class Alarm {
    private static final int FUTEX_WAIT_PRIVATE = 128;
    private static final int FUTEX_WAKE_PRIVATE = 129;
    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);
    private static final VarHandle WORD = JAVA_INT.varHandle().withInvokeExactBehavior();

    /** One that nobody waits for. */
    public static final Alarm UNHEARD = new Alarm();

    private final MemorySegment raised = Arena.ofAuto().allocate(JAVA_INT);
    private final MemorySegment timeout = Arena.ofAuto().allocate(JAVA_LONG, 2);

    /** Makes one that is not raised. */
    public Alarm() {
        // The first use of the handle allocates.
        raise();
        await(0);
    }

    /** Any thread may call this. */
    public void raise() {
        WORD.setVolatile(raised, 0L, 1);
        Syscall.FUTEX.invoke(raised.address(), FUTEX_WAKE_PRIVATE, 1, 0, 0, 0);
    }

    /** Sleeps for at most this long, and returns whether the alarm was raised since the last call. For one thread. */
    public boolean await(long timeoutNs) {
        timeout.setAtIndex(JAVA_LONG, 0, timeoutNs / SECOND_NS);
        timeout.setAtIndex(JAVA_LONG, 1, timeoutNs % SECOND_NS);
        Syscall.FUTEX.invoke(raised.address(), FUTEX_WAIT_PRIVATE, 0, timeout.address(), 0, 0);
        return (int) WORD.getAndSet(raised, 0L, 0) != 0;
    }
}
