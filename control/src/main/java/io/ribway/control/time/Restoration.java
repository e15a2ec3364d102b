package io.ribway.control.time;

import io.ribway.fastpath.liveness.HoldDown;
import io.ribway.fastpath.shared.Liveness;
import java.time.Duration;
import java.util.function.LongSupplier;

/** A {@link HoldDown} for the control thread, which is told when the wait is over. */
public final class Restoration {
    private final HoldDown holdDown = new HoldDown();
    private final Timers timers;
    private final LongSupplier waitNs;
    private final Timers.Timer timer;

    public Restoration(Timers timers, LongSupplier waitNs, Runnable onRestored) {
        this.timers = timers;
        this.waitNs = waitNs;
        timer = timers.create(() -> {
            update(true);
            onRestored.run();
        });
    }

    public void update(boolean up) {
        timer.cancel();
        if (holdDown.update(up, timers.nowNs(), waitNs.getAsLong()) == Liveness.DOUBTFUL) {
            timer.start(Duration.ofNanos(holdDown.releaseNs() - timers.nowNs()));
        }
    }

    /** Whether the path is in doubt, or will be when it comes up. */
    public boolean isHeld() {
        return holdDown.isHeld() && (timer.isRunning() || waitNs.getAsLong() > 0);
    }
}
