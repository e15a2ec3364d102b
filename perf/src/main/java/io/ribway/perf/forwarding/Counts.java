package io.ribway.perf.forwarding;

import io.ribway.cli.command.Refusal;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * A contender's counters at one time, or their growth over some time.
 *
 * @param forwarded the packets that were sent on
 * @param firstLink those sent on the first link; read with {@code secondLink}, but perhaps not with {@code forwarded}
 * @param allocatedBytes by the worker, on the Java heap
 * @param lost the packets that went elsewhere, by reason
 */
record Counts(
        long timeNs,
        long forwarded,
        long firstLink,
        long secondLink,
        long allocatedBytes,
        long collections,
        Map<String, Long> lost) {
    /** For counters that are read one after the other while they run. */
    private static final double SHARE_TOLERANCE = 0.002;

    Counts since(Counts earlier) {
        return add(earlier, -1);
    }

    Counts plus(Counts other) {
        return add(other, 1);
    }

    double mpps() {
        return forwarded * 1e3 / timeNs;
    }

    double secondShare() {
        return (double) secondLink / (firstLink + secondLink);
    }

    /** Dropping is cheaper than forwarding, so a rate with drops in it says nothing. */
    void requireForwarded(String contender) {
        if (!lost.isEmpty()) {
            throw new Refusal(contender + " did not forward every packet: " + lost);
        }
        if (forwarded <= 0) {
            throw new Refusal(contender + " forwarded no packet");
        }
    }

    /** Only the last, unfinished pass through the frames may stray from the share, by four standard deviations. */
    void requireShare(String contender, double expected, int frames) {
        double tolerance = SHARE_TOLERANCE + 2 * Math.sqrt(frames) / (firstLink + secondLink);
        if (!(Math.abs(secondShare() - expected) <= tolerance)) {
            throw new Refusal(String.format(
                    Locale.ROOT,
                    "%s sent %.2f%% of the packets by the second port, but a plain longest match sends %.2f%%",
                    contender,
                    100 * secondShare(),
                    100 * expected));
        }
    }

    private Counts add(Counts other, int sign) {
        Map<String, Long> reasons = new TreeMap<>(lost);
        other.lost.forEach((reason, packets) -> reasons.merge(reason, sign * packets, Long::sum));
        reasons.values().removeIf(packets -> packets == 0);
        return new Counts(
                timeNs + sign * other.timeNs,
                forwarded + sign * other.forwarded,
                firstLink + sign * other.firstLink,
                secondLink + sign * other.secondLink,
                allocatedBytes + sign * other.allocatedBytes,
                collections + sign * other.collections,
                reasons);
    }
}
