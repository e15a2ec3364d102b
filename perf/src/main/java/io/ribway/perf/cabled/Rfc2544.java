package io.ribway.perf.cabled;

import io.ribway.fib.ip.Family;
import io.ribway.perf.contest.Conditions;
import io.ribway.perf.contest.Sheet;
import io.ribway.perf.generator.Outcome;
import io.ribway.perf.host.Machine;
import io.ribway.perf.host.Pages;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.measure.Measurement;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.traffic.Traffic;
import io.ribway.perf.traffic.Workload;
import io.ribway.testbeds.result.Chart;
import io.ribway.testbeds.result.Figure;
import io.ribway.testbeds.result.Result;
import io.ribway.testbeds.result.Series;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Ribway's no-drop and partial-drop rates for IPv4, and its latency below them.
 *
 * @param partialDrop the share of frames that the partial-drop rate may lose
 */
public record Rfc2544(Medium medium, Conditions conditions, double partialDrop) implements Measurement {
    /** There is no line rate to start from, so the search starts this far above the rate flat out. */
    private static final double HEADROOM = 1.25;

    private static final List<Integer> LOADS = List.of(50, 90);
    private static final List<String> PERCENTILES = Outcome.PERCENTILES.stream()
            .map(each -> each == 100
                    ? "max"
                    : "p" + BigDecimal.valueOf(each).stripTrailingZeros().toPlainString())
            .toList();

    @Override
    public String name() {
        return "rfc2544-" + medium;
    }

    @Override
    public Result measure(Setup setup, Path directory) throws IOException, InterruptedException, Unavailable {
        int generatorCpu = Machine.otherCpu(setup.cpu());
        List<Workload> workloads =
                medium.workloads(setup, Family.IPV4, conditions.traffic(), conditions.destinations(), directory);
        Sheet sheet = new Sheet();
        sheet.note(
                "Ribway runs on CPU %d and the generator on CPU %d. %s Rates are those of both directions together."
                        + " A trial takes %.1f s, where RFC 2544 asks for 60. Latency runs from when a frame is due"
                        + " to when the generator has it back.",
                setup.cpu(), generatorCpu, medium.describe(), setup.window().toMillis() / 1e3);
        try (Pages pages = conditions.pages(Rigs.memoryBytes(workloads, 0), sheet);
                Rig rig = new Rigs(setup, medium, workloads, generatorCpu, pages, false).ribway()) {
            for (Workload workload : workloads) {
                sheet.note("%s.", workload.traffic().label(workload.describe()));
                rig.changeTo(workload.traffic());
                search(setup, rig, workload.traffic(), sheet);
            }
        }
        return sheet.result(name());
    }

    private void search(Setup setup, Rig rig, Traffic traffic, Sheet sheet) throws IOException, InterruptedException {
        rig.warmUp(setup.window());
        double flatOut = rig.turn(setup.window());
        sheet.add(Figure.of(traffic.key("flat-out"), traffic.label("flat out"), flatOut, "Mpps"));
        sheet.note("Flat out, %s", rig.describe());
        // The generator's pacing has yet to be compiled.
        rig.offer(flatOut / 2, setup.window());
        RateSearch search = new RateSearch(mpps -> trial(setup, rig, mpps), HEADROOM * flatOut);
        double noDrop = report(search.find(0), traffic.key("no-drop"), traffic.label("no-drop rate"), sheet);
        String label = String.format(Locale.ROOT, "partial-drop rate, %.2f%%", 100 * partialDrop);
        double partial = report(search.find(partialDrop), traffic.key("partial-drop"), traffic.label(label), sheet);
        sheet.add(chart(traffic, search.trials()));
        if (noDrop > 0) {
            latency(setup, rig, noDrop, "no-drop", traffic, sheet);
        } else if (partial > 0) {
            latency(setup, rig, partial, "partial-drop", traffic, sheet);
        }
    }

    private static RateSearch.Trial trial(Setup setup, Rig rig, double mpps) throws IOException, InterruptedException {
        Outcome outcome = rig.offer(mpps, setup.window());
        setup.tell(String.format(
                Locale.ROOT,
                "%.3f Mpps ordered, %.3f offered, %,d frames lost",
                mpps,
                outcome.offeredMpps(),
                outcome.lost()));
        return new RateSearch.Trial(mpps, outcome.offeredMpps(), outcome.lostShare());
    }

    /** Returns the rate that was really offered, or 0. */
    private static double report(RateSearch.Found found, String key, String label, Sheet sheet) {
        double mpps = found.best().map(RateSearch.Trial::offeredMpps).orElse(0.0);
        sheet.add(Figure.of(key, label, mpps, "Mpps"));
        if (!found.byLoss()) {
            sheet.note(
                    "The GENERATOR, not the router, was the limit of the %s: no higher rate was offered in full.",
                    label);
        }
        return mpps;
    }

    private static Chart chart(Traffic traffic, List<RateSearch.Trial> trials) {
        List<Double> offered =
                trials.stream().map(RateSearch.Trial::offeredMpps).toList();
        List<Double> forwarded = trials.stream()
                .map(trial -> trial.offeredMpps() * (1 - trial.lostShare()))
                .toList();
        return new Chart(
                traffic.label("the search"),
                "trial",
                IntStream.rangeClosed(1, trials.size())
                        .mapToObj(Integer::toString)
                        .toList(),
                List.of(new Series("offered", "Mpps", offered), new Series("forwarded", "Mpps", forwarded)));
    }

    private static void latency(Setup setup, Rig rig, double mpps, String kind, Traffic traffic, Sheet sheet)
            throws IOException, InterruptedException {
        List<Series> lines = new ArrayList<>();
        for (int load : LOADS) {
            setup.tell("latency at " + load + "% load");
            Outcome outcome = rig.offer(mpps * load / 100, setup.window().multipliedBy(3));
            List<Double> micros =
                    outcome.latencyNs().stream().map(ns -> ns / 1e3).toList();
            for (int i = 0; i < micros.size(); i++) {
                sheet.add(Figure.of(
                        traffic.key("latency-" + load + "-" + PERCENTILES.get(i)),
                        traffic.label("latency at " + load + "%, " + PERCENTILES.get(i)),
                        micros.get(i),
                        "µs"));
            }
            lines.add(new Series(load + "% load", "µs", micros));
            sheet.note(
                    "%s of the %s rate, %,d of %,d frames were lost, and the generator's own pauses skipped %.2f%%.",
                    traffic.label("At " + load + "%"),
                    kind,
                    outcome.lost(),
                    outcome.offered(),
                    100 * outcome.skippedShare());
        }
        sheet.add(new Chart(traffic.label("latency"), "percentile", PERCENTILES, lines));
    }
}
