package io.ribway.perf.forwarding;

import io.ribway.fastpath.shared.Channel;
import io.ribway.perf.contest.Conditions;
import io.ribway.perf.contest.Sheet;
import io.ribway.perf.host.Pages;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.measure.Measurement;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.router.RouterProcess;
import io.ribway.perf.traffic.Traffic;
import io.ribway.testbeds.result.Figure;
import io.ribway.testbeds.result.Result;
import io.ribway.testbeds.result.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The rate in the first second after {@code ready}, against the same router's steady rate. */
record FirstSecond(Conditions conditions, int starts) implements Measurement {
    private static final double LEAST_RATIO = 0.9;
    private static final Duration SECOND = Duration.ofSeconds(1);
    /** The turns that pass between the first second and the steady ones, and the number of those. */
    private static final int TURNS = 3;

    /** {@code lagNs} is the time from reading {@code ready} to reading the counters. */
    private record Start(double firstMpps, double steadyMpps, long lagNs) {}

    @Override
    public String name() {
        return "first-second";
    }

    @Override
    public boolean onlyWhenAsked() {
        return true;
    }

    @Override
    public Result measure(Setup setup, Path directory) throws IOException, InterruptedException, Unavailable {
        DualStack input =
                DualStack.write(setup, Traffic.TABLE, conditions.destinations(), link -> List.of(), directory);
        // So that no class is loaded between 'ready' and the first reading.
        try (Channel rehearsal = Channel.create(1)) {
            Counts.of(rehearsal);
        }
        Sheet sheet = new Sheet();
        List<Start> all = new ArrayList<>();
        try (Pages pages = conditions.pages(RouterProcess.memoryBytes(input.frames()), sheet)) {
            while (all.size() < starts) {
                try (RouterProcess router = input.start(setup.cpu(), pages)) {
                    all.add(watch(router, setup.window()));
                }
                setup.tell(String.format(
                        Locale.ROOT,
                        "start %d of %d: %.2f Mpps, then %.2f",
                        all.size(),
                        starts,
                        all.getLast().firstMpps(),
                        all.getLast().steadyMpps()));
            }
        }
        Samples first = new Samples(all.stream().map(Start::firstMpps).toList());
        Samples steady = new Samples(all.stream().map(Start::steadyMpps).toList());
        sheet.rates("first", "first second", first);
        sheet.rates("steady", "steady", steady);
        sheet.add(Figure.median("ratio", "first second / steady", first.over(steady), "")
                .atLeast(LEAST_RATIO));
        sheet.note(
                "CPU %d, two net_pcap ports, the whole table, %,d frames of 64 bytes with the families mixed. The"
                        + " counters were read from shared memory, at most %.1f ms after 'ready'.",
                setup.cpu(),
                input.frames(),
                all.stream().mapToLong(Start::lagNs).max().orElseThrow() / 1e6);
        return sheet.result(name());
    }

    private static Start watch(RouterProcess router, Duration window) throws IOException, InterruptedException {
        long readyNs = System.nanoTime();
        try (Channel channel = router.openChannel()) {
            Counts atReady = Counts.of(channel);
            double first = mppsSince(atReady, SECOND, channel);
            Thread.sleep(window.multipliedBy(TURNS));
            List<Double> steady = new ArrayList<>();
            for (int turn = 0; turn < TURNS; turn++) {
                steady.add(mppsSince(Counts.of(channel), window, channel));
            }
            Counts.of(channel).since(atReady).requireForwarded("Ribway");
            return new Start(first, new Samples(steady).median(), atReady.timeNs() - readyNs);
        }
    }

    private static double mppsSince(Counts start, Duration time, Channel channel) throws InterruptedException {
        Thread.sleep(time.minusNanos(System.nanoTime() - start.timeNs()));
        return Counts.of(channel).since(start).mpps();
    }
}
