package io.ribway.testbeds.result;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SamplesTest {
    @Test
    void theMedianIgnoresOrderAndOutliers() {
        assertThat(new Samples(List.of(900.0, 1.0, 3.0)).median()).isEqualTo(3);
        assertThat(new Samples(List.of(4.0, 900.0, 1.0, 2.0)).median()).isEqualTo(3);
    }

    @Test
    void aRatioPairsTheSidesRoundByRound() {
        Samples ratios = new Samples(List.of(10.0, 4.0, 9.0)).over(new Samples(List.of(5.0, 8.0, 3.0)));
        Figure figure = Figure.median("ratio", "ratio", ratios, "");
        assertThat(figure.value()).isEqualTo(2);
        assertThat(figure.spread()).isEqualTo(new Figure.Spread(0.5, 1.25, 2.5, 3));
    }

    @Test
    void sidesWithDifferentRoundsHaveNoRatio() {
        assertThatThrownBy(() -> new Samples(List.of(1.0)).over(new Samples(List.of(1.0, 2.0))))
                .hasMessageContaining("different numbers of rounds");
    }

    @ParameterizedTest
    @CsvSource({"0.79, false, true", "0.8, true, true", "0.81, true, false"})
    void aTargetIncludesItsLimit(double value, boolean atLeast, boolean atMost) {
        Figure figure = Figure.of("ratio", "ratio", value, "");
        assertThat(requireNonNull(figure.atLeast(0.8).target()).met()).isEqualTo(atLeast);
        assertThat(requireNonNull(figure.atMost(0.8).target()).met()).isEqualTo(atMost);
    }
}
