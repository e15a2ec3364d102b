package io.ribway.perf.forwarding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class CountsTest {
    private static final Counts START = new Counts(1_000_000_000, 500, 64, 1, Map.of("no-route", 70L));

    @Test
    void onlyWhatHappensInTheWindowCounts() {
        Counts window = after(20_000_000, 70);
        window.requireForwarded("it");
        assertThat(window.mpps()).isEqualTo(10);
        assertThat(window.allocatedBytes()).isEqualTo(16);
    }

    @Test
    void oneDropRefusesTheWindow() {
        assertThatThrownBy(() -> after(20_000_000, 71).requireForwarded("it"))
                .hasMessage("it did not forward every packet: {no-route=1}");
    }

    @Test
    void aWindowWithoutPacketsIsRefused() {
        assertThatThrownBy(() -> after(0, 70).requireForwarded("it")).hasMessage("it forwarded no packet");
    }

    @Test
    void aShareThatIsOffByHalfAPercentIsRefused() {
        new Sent(13_990_000, 6_010_000).requireShare("it", 0.3, 4096);
        assertThatThrownBy(() -> new Sent(13_900_000, 6_100_000).requireShare("it", 0.3, 4096))
                .hasMessageContainingAll("30.50%", "30.00%");
    }

    private static Counts after(long packets, long drops) {
        Counts end = new Counts(3_000_000_000L, 500 + packets, 80, 1, Map.of("no-route", drops));
        return end.since(START);
    }
}
