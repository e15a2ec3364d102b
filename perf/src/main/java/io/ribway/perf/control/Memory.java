package io.ribway.perf.control;

import com.google.gson.JsonElement;
import io.ribway.perf.host.Tools;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.measure.Measurement;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.router.RouterProcess;
import io.ribway.perf.traffic.Routes;
import io.ribway.testbeds.result.Figure;
import io.ribway.testbeds.result.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a table from {@code --routes} adds to the control process's heap, and to the time until {@code ready}. */
public final class Memory implements Measurement {
    private static final double MOST_BYTES = 300;
    private static final Pattern TOTAL = Pattern.compile("^Total\\s+\\d+\\s+(\\d+)", Pattern.MULTILINE);

    /** The live heap is the JVM's word; the other sizes are the router's own. */
    private record Footprint(long liveHeap, long reportedHeap, long fib, double startUpS) {}

    @Override
    public String name() {
        return "memory";
    }

    @Override
    public boolean onlyWhenAsked() {
        return true;
    }

    @Override
    public Result measure(Setup setup, Path directory) throws IOException, InterruptedException, Unavailable {
        Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
        if (!Files.isExecutable(jcmd)) {
            throw new Unavailable(jcmd + " is missing. Install a whole JDK, not only its runtime");
        }
        Routes routes = new Routes(setup.table().prefixes(), setup.seed());
        int count = routes.prefixes().size();
        if (count == 0) {
            throw new Unavailable("the table has no prefix outside the router's own links");
        }
        List<String> withRoutes = List.of("--routes=" + routes.writeRouteFile(directory.resolve("routes.txt")));
        setup.tell("starting a router without routes");
        Footprint empty = footprint(
                jcmd, RouterProcess.startIdle(directory.resolve("empty"), setup.cpu(), List.of(), List.of()), 0);
        setup.tell("starting a router with the table");
        Footprint full = footprint(
                jcmd, RouterProcess.startIdle(directory.resolve("full"), setup.cpu(), List.of(), withRoutes), count);
        double heap = (double) (full.liveHeap() - empty.liveHeap()) / count;
        double reported = (double) (full.reportedHeap() - empty.reportedHeap()) / count;
        List<Figure> figures = List.of(
                Figure.of("heap", "heap per route", heap, "bytes").atMost(MOST_BYTES),
                Figure.of("reported-heap", "heap per route, by 'show fib'", reported, "bytes"),
                Figure.of("fib", "FIB, off the heap, by 'show fib'", full.fib() / (double) (1 << 20), "MiB"),
                Figure.of("ready", "start to 'ready', with the table", full.startUpS(), "s"),
                Figure.of("ready-empty", "start to 'ready', without", empty.startUpS(), "s"));
        String note = String.format(
                Locale.ROOT,
                "The live heap after a full collection: %,d bytes with %,d routes, and %,d without.",
                full.liveHeap(),
                count,
                empty.liveHeap());
        return Result.measured(name(), figures, List.of(), List.of(note));
    }

    /** Ends the router. */
    private static Footprint footprint(Path jcmd, RouterProcess router, int routes)
            throws IOException, InterruptedException {
        try (router) {
            router.requireActive("file", routes);
            JsonElement ribs = router.show("fib");
            // The histogram collects first, and counts only what is alive.
            String pid = Long.toString(router.child().pid());
            Matcher total = TOTAL.matcher(Tools.run(List.of(jcmd.toString(), pid, "GC.class_histogram")));
            if (!total.find()) {
                throw new IOException("jcmd's histogram has no total");
            }
            return new Footprint(
                    Long.parseLong(total.group(1)),
                    RouterProcess.sum(ribs, "heap-bytes"),
                    RouterProcess.sum(ribs, "fib-bytes"),
                    router.startUp().toMillis() / 1e3);
        }
    }
}
