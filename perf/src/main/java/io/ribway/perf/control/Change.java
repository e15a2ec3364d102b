package io.ribway.perf.control;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.Prefix;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.measure.Measurement;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.table.Table;
import io.ribway.perf.traffic.Routes;
import io.ribway.testbeds.result.Figure;
import io.ribway.testbeds.result.Result;
import io.ribway.testbeds.result.Series;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Whether adding a route takes longer in a large configuration than in a small one. */
public final class Change implements Measurement {
    private static final int FEW = 100;
    private static final int CHANGES_PER_ROUND = 10;
    private static final double MOST_RATIO = 2;

    private final int many;

    public Change(int many) {
        this.many = many;
    }

    @Override
    public String name() {
        return "change";
    }

    @Override
    public boolean onlyWhenAsked() {
        return true;
    }

    @Override
    public Result measure(Setup setup, Path directory) throws IOException, InterruptedException, Unavailable {
        int changes = setup.rounds() * CHANGES_PER_ROUND;
        List<Prefix> prefixes = prefixes(many + 2 * changes, setup.seed());
        setup.tell(String.format(Locale.ROOT, "starting routers with %,d and %,d static routes", FEW, many));
        try (Editor small = Editor.start(directory.resolve("small"), setup.cpu(), prefixes.subList(0, FEW));
                Editor large = Editor.start(directory.resolve("large"), setup.cpu(), prefixes.subList(0, many))) {
            List<Editor> both = List.of(small, large);
            setup.tell("warming up");
            takeTurns(both, prefixes.subList(many, many + changes));
            both.forEach(Editor::forgetTimes);
            setup.tell("adding " + changes + " routes to each, in both ways");
            takeTurns(both, prefixes.subList(many + changes, many + 2 * changes));
            return result(small, large, changes, Files.getFileStore(directory).type());
        }
    }

    /** From a table of their own, so that the size of the shared one does not matter. */
    private static List<Prefix> prefixes(int count, long seed) {
        List<Prefix> prefixes =
                new ArrayList<>(new Routes(Table.generate(2 * count, seed).of(Family.IPV4), seed).prefixes());
        Collections.shuffle(prefixes, new Random(seed));
        return prefixes.subList(0, count);
    }

    private static void takeTurns(List<Editor> editors, List<Prefix> prefixes) throws IOException {
        for (int change = 0; change < prefixes.size(); change++) {
            for (Editor.Way way : Editor.Way.values()) {
                for (Editor editor : Setup.inTurn(editors, change)) {
                    editor.addAndDelete(way, prefixes.get(change));
                }
            }
        }
    }

    private Result result(Editor small, Editor large, int changes, String fileSystem) {
        List<Figure> figures = new ArrayList<>();
        List<Series> series = new ArrayList<>();
        for (Editor.Way way : Editor.Way.values()) {
            String key = way.name().toLowerCase(Locale.ROOT);
            for (Editor editor : List.of(small, large)) {
                String label = String.format(Locale.ROOT, "%s, %,d routes", way.command(), editor.routes());
                figures.add(Figure.median(
                        key + (editor.routes() == FEW ? "-small" : "-large"), label, editor.timesMs(way), "ms"));
                series.add(new Series(label, "ms", editor.timesMs(way).values()));
            }
            double ratio = large.timesMs(way).median() / small.timesMs(way).median();
            figures.add(Figure.of(key + "-ratio", way.command() + ", large / small", ratio, "")
                    .atMost(MOST_RATIO));
        }
        List<String> notes = List.of(
                "Medians of " + changes + " changes each, after as many to warm up. Each route is deleted again.",
                "From request to answer on the management socket, with validation and the write to " + fileSystem
                        + ".");
        return Result.measured(name(), figures, series, notes);
    }
}
