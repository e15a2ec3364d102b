package io.ribway.perf.load;

import io.ribway.cli.command.Jvm;
import io.ribway.cli.command.Refusal;
import io.ribway.perf.host.Child;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.measure.Measurement;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.table.Table;
import io.ribway.perf.traffic.Routes;
import io.ribway.testbeds.lab.Lab;
import io.ribway.testbeds.result.Figure;
import io.ribway.testbeds.result.Result;
import io.ribway.testbeds.result.Samples;
import io.ribway.testbeds.result.Series;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** How long the table takes from a file into the FIB, and how that grows with the table. */
public final class Load implements Measurement {
    private static final double LEAST_SPEED_UP = 3;
    private static final int FRACTION = 10;
    private static final double MOST_GROWTH = 12;
    /** A turn of Linux takes many seconds, so there are fewer rounds than elsewhere. */
    private static final int ROUNDS_PER_TURN = 5;

    private enum Side {
        TENTH,
        WHOLE,
        LINUX
    }

    /** A route file, and the seconds that loading it took: with the start of the JVM, and without. */
    private record Loads(Path file, int routes, List<Double> process, List<Double> inside) {
        static Loads of(Routes routes, Path file) throws IOException {
            return new Loads(
                    routes.writeRouteFile(file), routes.prefixes().size(), new ArrayList<>(), new ArrayList<>());
        }

        void take() throws IOException, InterruptedException {
            List<String> command = Jvm.command(LoaderMain.class.getName(), List.of());
            command.add(file.toString());
            long startNs = System.nanoTime();
            try (Child loader = new Child("the loader", new ProcessBuilder(command), LoaderMain.MARKER)) {
                inside.add(answer(loader) / 1e9);
                process.add((System.nanoTime() - startNs) / 1e9);
                long found = answer(loader);
                if (found != routes) {
                    throw new Refusal("the FIB holds " + found + " of the file's " + routes + " routes");
                }
            }
        }

        private static long answer(Child loader) throws IOException, InterruptedException {
            return Long.parseLong(loader.answer().substring(LoaderMain.MARKER.length()));
        }
    }

    @Override
    public String name() {
        return "load";
    }

    @Override
    public Result measure(Setup setup, Path directory) throws IOException, InterruptedException, Unavailable {
        setup.tell("writing routes");
        Routes routes = new Routes(setup.table().prefixes(), setup.seed());
        if (routes.prefixes().size() < FRACTION) {
            throw new Unavailable("the table has fewer than " + FRACTION + " prefixes outside the router's own links");
        }
        Table thinned =
                new Table(routes.prefixes(), "").thinnedTo(routes.prefixes().size() / FRACTION);
        Loads whole = Loads.of(routes, directory.resolve("whole.txt"));
        Loads tenth = Loads.of(new Routes(thinned.prefixes(), setup.seed()), directory.resolve("tenth.txt"));
        Path batch = Linux.writeBatch(routes, directory.resolve("whole.batch"));
        Optional<String> lack = Lab.lack();
        List<Side> sides = lack.isEmpty() ? List.of(Side.values()) : List.of(Side.TENTH, Side.WHOLE);
        List<Double> linux = new ArrayList<>();
        int rounds = Math.ceilDiv(setup.rounds(), ROUNDS_PER_TURN);
        for (int round = 0; round < rounds; round++) {
            setup.tell("round " + (round + 1) + " of " + rounds);
            for (Side side : Setup.inTurn(sides, round)) {
                switch (side) {
                    case TENTH -> tenth.take();
                    case WHOLE -> whole.take();
                    case LINUX -> linux.add(Linux.load(batch));
                }
            }
        }
        List<String> notes = new ArrayList<>(notes(whole));
        lack.ifPresent(what -> notes.add("No comparison, so its target is not checked: Linux's turn needs " + what));
        return result(whole, tenth, linux, notes);
    }

    private Result result(Loads whole, Loads tenth, List<Double> linux, List<String> notes) {
        Samples process = new Samples(whole.process());
        Samples inside = new Samples(whole.inside());
        Samples insideTenth = new Samples(tenth.inside());
        List<Figure> figures = new ArrayList<>();
        List<Series> series = new ArrayList<>();
        figures.add(Figure.median("ribway", "Ribway, with the start of its JVM", process, "s"));
        series.add(new Series("Ribway, with its JVM", "s", whole.process()));
        if (!linux.isEmpty()) {
            Samples peer = new Samples(linux);
            figures.add(Figure.median("linux", "ip -batch", peer, "s"));
            figures.add(Figure.median("speed-up", "ip -batch / Ribway", peer.over(process), "")
                    .atLeast(LEAST_SPEED_UP));
            series.add(new Series("ip -batch", "s", linux));
        }
        figures.add(Figure.median("whole", "file to FIB, the whole table", inside, "s"));
        figures.add(Figure.median("tenth", "file to FIB, a tenth", insideTenth, "s"));
        figures.add(Figure.median("growth", "the whole / a tenth", inside.over(insideTenth), "")
                .atMost(MOST_GROWTH));
        series.add(new Series("file to FIB, the whole", "s", whole.inside()));
        series.add(new Series("file to FIB, a tenth", "s", tenth.inside()));
        return Result.measured(name(), figures, series, notes);
    }

    private static List<String> notes(Loads whole) {
        return List.of(
                String.format(
                        Locale.ROOT,
                        "%,d routes by two next hops a family, from plain text in prefix order. Each side is a fresh"
                                + " process that may use every CPU, timed from its start until the table is in use.",
                        whole.routes()),
                "'File to FIB' runs from opening the file. Neither time has the YANG schema or the forwarder's warm-up"
                        + " in it; 'memory' gives the whole time to 'ready'.");
    }
}
