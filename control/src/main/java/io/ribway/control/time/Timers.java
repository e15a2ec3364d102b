package io.ribway.control.time;

import java.time.Duration;
import java.util.Comparator;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import org.agrona.concurrent.NanoClock;

/** One-shot timers that run on the control thread, in the order of their deadlines. */
public final class Timers {
    private final NanoClock clock;
    private final TreeSet<Timer> pending =
            new TreeSet<>(Comparator.<Timer>comparingLong(t -> t.deadlineNs).thenComparingLong(t -> t.sequence));
    private final RandomGenerator random;
    private long sequences;

    public Timers(NanoClock clock, RandomGenerator random) {
        this.clock = clock;
        this.random = random;
    }

    public long nowNs() {
        return clock.nanoTime();
    }

    /** A timer that is not running yet. */
    public Timer create(Runnable action) {
        return new Timer(action);
    }

    /** A time chosen evenly between the two, for protocols that must not fall into step. */
    public Duration between(Duration least, Duration most) {
        return Duration.ofNanos(random.nextLong(least.toNanos(), most.toNanos() + 1));
    }

    /** Runs the timers that are due, and returns how many. */
    public int fire() {
        long nowNs = nowNs();
        int fired = 0;
        while (nextDeadlineNs() <= nowNs) {
            pending.removeFirst().action.run();
            fired++;
        }
        return fired;
    }

    /** When the next timer is due, or {@link Long#MAX_VALUE}. */
    public long nextDeadlineNs() {
        return pending.isEmpty() ? Long.MAX_VALUE : pending.first().deadlineNs;
    }

    /** An action with at most one deadline. */
    public final class Timer {
        private final Runnable action;
        private final long sequence = sequences++;
        private long deadlineNs;

        private Timer(Runnable action) {
            this.action = action;
        }

        /** Replaces any earlier deadline. */
        public void start(Duration delay) {
            cancel();
            deadlineNs = nowNs() + delay.toNanos();
            pending.add(this);
        }

        /** Starts the timer, unless it is due sooner as it is. */
        public void startWithin(Duration delay) {
            if (!isRunning() || nowNs() + delay.toNanos() < deadlineNs) {
                start(delay);
            }
        }

        public void cancel() {
            pending.remove(this);
        }

        public boolean isRunning() {
            return pending.contains(this);
        }
    }
}
