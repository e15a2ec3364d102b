package io.ribway.perf.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ribway.fib.ip.Family;
import io.ribway.perf.table.Table;
import io.ribway.perf.traffic.Captures;
import io.ribway.perf.traffic.Link;
import io.ribway.perf.traffic.Routes;
import io.ribway.perf.traffic.Workload;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunTest {
    private static final int WINDOW = 448;
    private static final long DURATION_NS = 10_000_000;
    private static final List<Stock> STOCKS = new ArrayList<>();

    /** It forwards 2 Mpps. */
    private final ModelRouter router = new ModelRouter(500);

    @BeforeAll
    static void prepareFrames(@TempDir Path directory) throws IOException {
        Routes routes = new Routes(Table.generate(500, 1).of(Family.IPV4), 1);
        Workload workload = Workload.write(Family.IPV4, routes, 4096, 1, directory);
        for (Link link : Link.values()) {
            List<byte[]> frames = Captures.read(workload.capture(link));
            STOCKS.add(new Stock(
                    frames, Arena.global().allocate(Stock.bytesFor(frames)).address()));
        }
    }

    @Test
    void flatOutItFindsTheRoutersRateWithoutLoss() {
        Outcome outcome = run(router, 0);
        assertThat(outcome.forwardedMpps()).isCloseTo(2, withinPercentage(1));
        assertThat(List.of(outcome.lost(), outcome.misrouted(), outcome.reordered(), outcome.unexpected()))
                .containsOnly(0L);
        assertThat(outcome.starvedShare()).isLessThan(0.01);
    }

    @Test
    void aRouterThatIsFasterThanTheGeneratorIsSeenToStarve() {
        assertThat(run(new ModelRouter(1), 0).starvedShare()).isGreaterThan(0.9);
    }

    @Test
    void framesDoNotPileUpOnTheBusierLink() {
        Outcome outcome = run(new ModelRouter(1), 0);
        assertThat(outcome.offered() - outcome.passesInTime()).isLessThanOrEqualTo(2 * WINDOW);
    }

    @Test
    void lossesDoNotCloseTheWindow() {
        router.drops = count -> count % 10 == 0;
        Outcome outcome = run(router, 0);
        assertThat(outcome.forwardedMpps()).isCloseTo(1.8, withinPercentage(1));
        assertThat(outcome.lostShare()).isCloseTo(0.1, withinPercentage(1));
    }

    @Test
    void eachKindOfFaultIsCountedByItself() {
        router.drops = count -> count == 100;
        router.misroutes = count -> count == 200 || count == 201;
        router.repeats = count -> count >= 300 && count < 303;
        router.delays = count -> count >= 5000 && count < 5004;
        Outcome outcome = run(router, 0);
        assertThat(List.of(outcome.lost(), outcome.misrouted(), outcome.unexpected(), outcome.reordered()))
                .containsExactly(1L, 2L, 3L, 4L);
    }

    @Test
    void aFrameThatIsBackBeforeItsLastPassIsMisrouted() {
        Order order = new Order(0, 0, DURATION_NS);
        Outcome outcome = new Run(router.cables(), STOCKS, Pacing.REFLECTED, order, router).execute();
        assertThat(outcome.misrouted()).isPositive().isEqualTo(outcome.offered());
    }

    @Test
    void aRateBeyondTheRoutersIsOfferedAllTheSame() {
        Outcome outcome = run(router, 4e6);
        assertThat(outcome.offeredMpps()).isCloseTo(4, withinPercentage(1));
        assertThat(outcome.lostShare()).isBetween(0.45, 0.5);
    }

    @Test
    void aPauseOfTheRouterShowsInEveryFrameThatItDelays() {
        router.pauses = nowNs -> nowNs > 2_000_000 && nowNs < 4_000_000;
        Outcome outcome = run(router, 1e5);
        assertThat(outcome.lost()).isZero();
        // A fifth of the frames wait, evenly from 0 to 2 ms.
        assertThat(outcome.latencyNs().get(0)).isLessThan(10_000);
        assertThat(outcome.latencyNs().get(1)).isBetween(950_000L, 1_100_000L);
        assertThat(outcome.latencyNs().getLast()).isBetween(1_950_000L, 2_050_000L);
    }

    @Test
    void aPauseOfTheGeneratorIsSkippedRatherThanBlamedOnTheRouter() {
        router.absenceNs = 3_000_000;
        Outcome outcome = run(router, 1e6);
        assertThat(outcome.lost()).isZero();
        assertThat(outcome.skipped()).isCloseTo(3000L - 2 * WINDOW, withinPercentage(1));
    }

    private static Outcome run(ModelRouter router, double pps) {
        return new Run(router.cables(), STOCKS, Pacing.onePass(WINDOW), new Order(0, pps, DURATION_NS), router)
                .execute();
    }
}
