package io.ribway.perf.forwarding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class CountsTest {
    private static final Counts START = new Counts(1_000_000_000, 500, 300, 200, 64, 1, Map.of("no-route", 70L));

    @Test
    void onlyWhatHappensInTheWindowCounts() {
        Counts window = after(14_000_000, 6_000_000, 70);
        window.requireForwarded("it");
        window.requireShare("it", 0.3, 4096);
        assertThat(window.mpps()).isEqualTo(10);
        assertThat(window.allocatedBytes()).isEqualTo(16);
    }

    @Test
    void oneDropRefusesTheWindow() {
        assertThatThrownBy(() -> after(14_000_000, 6_000_000, 71).requireForwarded("it"))
                .hasMessage("it did not forward every packet: {no-route=1}");
    }

    @Test
    void aWindowWithoutPacketsIsRefused() {
        assertThatThrownBy(() -> after(0, 0, 70).requireForwarded("it")).hasMessage("it forwarded no packet");
    }

    @Test
    void aShareThatIsOffByHalfAPercentIsRefused() {
        assertThatThrownBy(() -> after(13_900_000, 6_100_000, 70).requireShare("it", 0.3, 4096))
                .hasMessageContainingAll("30.50%", "30.00%");
    }

    private static Counts after(long first, long second, long drops) {
        Counts end = new Counts(
                3_000_000_000L, 500 + first + second, 300 + first, 200 + second, 80, 1, Map.of("no-route", drops));
        return end.since(START);
    }
}
