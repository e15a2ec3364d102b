package io.ribway.perf.forwarding;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.Prefix;
import io.ribway.perf.host.Pages;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.measure.Measurement;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.traffic.Routes;
import io.ribway.perf.traffic.Workload;
import io.ribway.testbeds.result.Figure;
import io.ribway.testbeds.result.Result;
import io.ribway.testbeds.result.Samples;
import io.ribway.testbeds.result.Series;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The rate at which one core forwards the smallest frames of one family. */
public final class Forwarding implements Measurement {
    /**
     * What only this measurement needs.
     *
     * @param bursts the sizes with which l3fwd is tried
     */
    public record Options(int destinations, List<Integer> bursts, boolean hugePages) {}

    private static final double LEAST_RATIO = 0.8;

    private final Family family;
    private final Options options;

    public Forwarding(Family family, Options options) {
        this.family = family;
        this.options = options;
    }

    @Override
    public String name() {
        return family.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public Result measure(Setup setup, Path directory) throws IOException, InterruptedException, Unavailable {
        List<Prefix> prefixes = setup.table().of(family);
        if (prefixes.isEmpty()) {
            throw new Unavailable("the table has no " + family + " prefix");
        }
        setup.tell("writing routes and packets");
        Routes routes = new Routes(prefixes, setup.seed());
        Workload workload = Workload.write(family, routes, options.destinations(), setup.seed(), directory);
        long bytes = Ribway.memoryBytes(workload) + L3fwd.memoryBytes(workload);
        List<String> notes = new ArrayList<>();
        notes.add(String.format(
                Locale.ROOT,
                "CPU %d, two net_pcap ports, %,d routes, %,d frames of 64 bytes to destinations drawn from them.",
                setup.cpu(),
                routes.prefixes().size(),
                workload.frames()));
        try (Pages pages = options.hugePages() ? Pages.huge(bytes) : Pages.ordinary()) {
            notes.add(
                    pages.areHuge()
                            ? "Both sides run on huge pages."
                            : "Both sides run on ordinary pages. Huge ones take root, or " + (bytes >> 20)
                                    + " MiB of them free.");
            setup.tell("starting Ribway");
            try (Contender ours = Ribway.start(workload, setup.cpu(), pages);
                    Contender peer = startPeer(setup, workload, pages, notes)) {
                return compete(setup, workload, peer == null ? List.of(ours) : List.of(ours, peer), notes);
            }
        }
    }

    private @Nullable Contender startPeer(Setup setup, Workload workload, Pages pages, List<String> notes)
            throws IOException, InterruptedException {
        try {
            L3fwdBuild build = L3fwdBuild.find(L3fwdBuild.EXAMPLES);
            Tuning tuning = new Tuning(setup, workload, pages);
            L3fwd.Settings settings = tuning.fastest(build, options.bursts());
            notes.add("l3fwd of DPDK " + build.version() + " runs with --lookup=fib and " + settings.describe() + ".");
            notes.add(tuning.describe());
            return L3fwd.start(settings, workload, setup.cpu(), pages);
        } catch (Unavailable e) {
            notes.add("No comparison, so the target for the ratio is not checked: " + e.getMessage());
            return null;
        }
    }

    private Result compete(Setup setup, Workload workload, List<Contender> sides, List<String> notes)
            throws IOException, InterruptedException {
        List<Turns> all =
                sides.stream().map(side -> new Turns(side, new ArrayList<>())).toList();
        for (Contender side : sides) {
            side.warmUp(setup.window());
        }
        for (int round = 0; round < setup.rounds(); round++) {
            for (Turns turns : Setup.inTurn(all, round)) {
                turns.counts().add(turns.side().turn(setup.window()));
            }
            String rates = all.stream().map(Turns::describeLast).collect(Collectors.joining(", "));
            setup.tell("round " + (round + 1) + " of " + setup.rounds() + ": " + rates);
        }
        for (Turns turns : all) {
            notes.add(turns.describe(workload));
        }
        List<Series> series = all.stream()
                .map(turns ->
                        new Series(turns.side().name(), "Mpps", turns.mpps().values()))
                .toList();
        return Result.measured(name(), figures(all), series, notes);
    }

    private static List<Figure> figures(List<Turns> all) {
        Turns ours = all.getFirst();
        List<Figure> figures = new ArrayList<>();
        figures.add(Figure.median("ribway", "Ribway", ours.mpps(), "Mpps"));
        if (all.size() > 1) {
            Samples peer = all.getLast().mpps();
            figures.add(Figure.median("l3fwd", "l3fwd", peer, "Mpps"));
            figures.add(Figure.median("ratio", "Ribway / l3fwd", ours.mpps().over(peer), "")
                    .atLeast(LEAST_RATIO));
        }
        Counts total = ours.total();
        double allocated = (double) total.allocatedBytes() / total.forwarded();
        figures.add(Figure.of("allocated", "allocated per packet", allocated, "bytes")
                .atMost(0));
        figures.add(Figure.of("collections", "garbage collections", (double) total.collections(), "")
                .atMost(0));
        return figures;
    }

    private record Turns(Contender side, List<Counts> counts) {
        Samples mpps() {
            return new Samples(counts.stream().map(Counts::mpps).toList());
        }

        Counts total() {
            return counts.stream().reduce(Counts::plus).orElseThrow();
        }

        String describeLast() {
            return String.format(
                    Locale.ROOT, "%s %.2f Mpps", side.name(), counts.getLast().mpps());
        }

        String describe(Workload workload) throws IOException {
            return String.format(
                    Locale.ROOT,
                    "%s dropped nothing, sent %.2f%% by the second port (longest match: %.2f%%), and had %,d MiB in"
                            + " huge pages.",
                    side.name(),
                    100 * side.secondShare(),
                    100 * workload.secondShare(),
                    side.child().hugePageBytes() >> 20);
        }
    }
}
