package io.ribway.perf.generator;

import java.util.List;

/**
 * What came of one run.
 *
 * @param sendingNs how long frames were sent for
 * @param skipped frames that were never offered, because the generator fell too far behind its schedule
 * @param received on each link, each frame at most once
 * @param passesInTime the passes through the router of those that arrived while frames were still being sent
 * @param misrouted those that left by another link than the longest match's, not to that link's neighbour, or after
 *     the wrong number of passes
 * @param reordered those that a later frame with the same way had overtaken
 * @param unexpected copies of frames, and frames of an earlier run
 * @param starvedNs flat out, the time in which the router had next to no frames waiting
 * @param latencyNs at each of the {@link #PERCENTILES}, from when a frame was due to when it was back
 */
public record Outcome(
        long sendingNs,
        long offered,
        long skipped,
        List<Long> received,
        long passesInTime,
        long misrouted,
        long reordered,
        long unexpected,
        long starvedNs,
        List<Long> latencyNs) {
    public static final List<Double> PERCENTILES = List.of(50.0, 90.0, 99.0, 99.9, 99.99, 100.0);

    public long lost() {
        return offered - received.stream().mapToLong(Long::longValue).sum();
    }

    public double lostShare() {
        return (double) lost() / Math.max(1, offered);
    }

    public double skippedShare() {
        return (double) skipped / Math.max(1, offered + skipped);
    }

    public double starvedShare() {
        return (double) starvedNs / sendingNs;
    }

    public double offeredMpps() {
        return offered * 1e3 / sendingNs;
    }

    public double forwardedMpps() {
        return passesInTime * 1e3 / sendingNs;
    }
}
