package io.ribway.perf.forwarding;

import io.ribway.cli.command.Refusal;
import java.util.Locale;

/** The packets that have left by each link. */
record Sent(long first, long second) {
    /** For packets that are between two counters while those are read. */
    private static final double TOLERANCE = 0.001;

    Sent since(Sent earlier) {
        return new Sent(first - earlier.first, second - earlier.second);
    }

    Sent plus(Sent other) {
        return new Sent(first + other.first, second + other.second);
    }

    double secondShare() {
        return (double) second / (first + second);
    }

    /** Only the last, unfinished pass through the frames may stray from the share, by four standard deviations. */
    void requireShare(String contender, double expected, int frames) {
        if (!(Math.abs(secondShare() - expected) <= TOLERANCE + 2 * Math.sqrt(frames) / (first + second))) {
            throw new Refusal(String.format(
                    Locale.ROOT,
                    "%s sent %.2f%% of the packets by the second port, but a plain longest match sends %.2f%%",
                    contender,
                    100 * secondShare(),
                    100 * expected));
        }
    }
}
