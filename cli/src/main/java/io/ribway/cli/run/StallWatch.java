package io.ribway.cli.run;

import io.ribway.fastpath.shared.Lane;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Notices a worker that has stopped beginning cycles. */
final class StallWatch {
    private static final Duration LIMIT = Duration.ofSeconds(3);

    /** A new forwarder warms up before its workers start. */
    private static final Duration FIRST_CYCLE_LIMIT = Duration.ofMinutes(2);

    /** Time in which the watch did not run either, as when the machine was suspended, counts only this much. */
    private static final long MAX_STEP_NS = TimeUnit.MILLISECONDS.toNanos(200);

    private final List<Lane> lanes;
    private final long[] cycles;
    private final long[] patienceNs;
    private long lastNs;

    StallWatch(List<Lane> lanes, boolean starting, long nowNs) {
        this.lanes = lanes;
        cycles = lanes.stream().mapToLong(Lane::cycles).toArray();
        patienceNs = new long[cycles.length];
        Arrays.fill(patienceNs, (starting ? FIRST_CYCLE_LIMIT : LIMIT).toNanos());
        lastNs = nowNs;
    }

    /** What is wrong, or null. */
    @Nullable
    String check(long nowNs) {
        long stepNs = Math.min(nowNs - lastNs, MAX_STEP_NS);
        lastNs = nowNs;
        for (int worker = 0; worker < cycles.length; worker++) {
            long now = lanes.get(worker).cycles();
            patienceNs[worker] = now == cycles[worker] ? patienceNs[worker] - stepNs : LIMIT.toNanos();
            cycles[worker] = now;
            if (patienceNs[worker] <= 0) {
                return "worker " + worker + " of the forwarder has stalled";
            }
        }
        return null;
    }
}
