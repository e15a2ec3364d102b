package io.ribway.linux;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.concurrent.TimeUnit;

/**
 * Lets threads wake one that sleeps, also in another process. It is a futex, since {@code LockSupport.unpark} takes a
 * mutex, for which a worker could have to wait. No call allocates.
 */
public final class Alarm {
    public static final long BYTES = Integer.BYTES;

    private static final int QUIET = 0;
    private static final int RAISED = 1;
    private static final int AWAITED = 2;
    private static final int FUTEX_WAIT = 0;
    private static final int FUTEX_WAKE = 1;
    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);
    private static final VarHandle WORD = JAVA_INT.varHandle().withInvokeExactBehavior();

    /** One that nobody waits for. */
    public static final Alarm UNHEARD = rehearsed();

    private final MemorySegment word;
    private final MemorySegment timeout = Arena.ofAuto().allocate(JAVA_LONG, 2);

    /** Makes one that is not raised. */
    public Alarm() {
        this(Arena.ofAuto().allocate(JAVA_INT));
    }

    /** The one in the first {@link #BYTES} of native memory. Zeroes are one that is not raised. */
    public Alarm(MemorySegment memory) {
        word = memory.asSlice(0, JAVA_INT);
    }

    /** Any thread may call this. It makes a system call only if it finds the sleeper asleep. */
    public void raise() {
        wakeIfAwaited(exchange(RAISED));
    }

    /** Sleeps for at most this long, and returns whether the alarm was raised since the last call. For one thread. */
    public boolean await(long timeoutNs) {
        boolean raised = exchange(AWAITED) == RAISED;
        if (!raised) {
            timeout.setAtIndex(JAVA_LONG, 0, timeoutNs / SECOND_NS);
            timeout.setAtIndex(JAVA_LONG, 1, timeoutNs % SECOND_NS);
            Syscall.FUTEX.invoke(word.address(), FUTEX_WAIT, AWAITED, timeout.address(), 0, 0);
        }
        return exchange(QUIET) == RAISED || raised;
    }

    private int exchange(int state) {
        return (int) WORD.getAndSet(word, 0L, state);
    }

    private void wakeIfAwaited(int state) {
        if (state == AWAITED) {
            Syscall.FUTEX.invoke(word.address(), FUTEX_WAKE, 1, 0, 0, 0);
        }
    }

    /** The JVM allocates when it links a call, and when it specialises a handle on its 128th. */
    private static Alarm rehearsed() {
        Alarm alarm = new Alarm();
        alarm.await(0);
        for (int round = 0; round < 200; round++) {
            alarm.raise();
            alarm.wakeIfAwaited(AWAITED);
        }
        return alarm;
    }
}
