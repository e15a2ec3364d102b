package io.ribway.fib.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReclaimerTest {
    private final StalledReaders readers = new StalledReaders();
    private final Reclaimer reclaimer = new Reclaimer(readers);
    private final List<Integer> freed = new ArrayList<>();

    @Test
    void anItemIsFreedOnlyAfterReadersPassAnEpochThatBeganAfterItWasRetired() {
        reclaimer.retire(freed::add, 1);
        assertThat(reclaimer.collect()).isZero();
        reclaimer.retire(freed::add, 2);
        readers.moveOn();

        assertThat(reclaimer.collect()).isOne();
        assertThat(freed).containsExactly(1);

        readers.moveOn();
        assertThat(reclaimer.collect()).isOne();
        assertThat(freed).containsExactly(1, 2);
        assertThat(readers.waits()).isZero();
    }

    @Test
    void drainingWaitsOnceAndFreesEverything() {
        reclaimer.retire(freed::add, 1);
        reclaimer.collect();
        reclaimer.retire(freed::add, 2);

        reclaimer.drain();

        assertThat(freed).containsExactly(1, 2);
        assertThat(readers.waits()).isOne();
        assertThat(reclaimer.collect()).isZero();
    }

    @Test
    void drainingNothingDoesNotWait() {
        reclaimer.drain();

        assertThat(readers.waits()).isZero();
    }

    @Test
    void withoutReadersEachItemReturnsToItsOwnPoolAtOnce() {
        Reclaimer alone = new Reclaimer(Readers.NONE);
        List<Integer> other = new ArrayList<>();
        alone.retire(freed::add, 1);
        alone.retire(other::add, 2);

        assertThat(alone.collect()).isEqualTo(2);
        assertThat(freed).containsExactly(1);
        assertThat(other).containsExactly(2);
    }
}
