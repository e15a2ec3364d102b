package io.ribway.perf.measure;

import io.ribway.perf.table.Table;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * What all measurements share.
 *
 * @param window how long each side runs in a round
 * @param cpu the one on which packets are forwarded
 * @param progress takes a line for each step
 */
public record Setup(Table table, long seed, int rounds, Duration window, int cpu, Consumer<String> progress) {
    public void tell(String step) {
        progress.accept(step);
    }

    /** Who goes first changes with every round, so that a drift of the machine favours nobody. */
    public static <T> List<T> inTurn(List<T> sides, int round) {
        return round % 2 == 0 ? sides : sides.reversed();
    }
}
