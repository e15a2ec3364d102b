package io.ribway.perf;

import io.ribway.cli.command.Limits;
import io.ribway.fib.ip.Family;
import io.ribway.linux.Cpus;
import io.ribway.perf.churn.Churn;
import io.ribway.perf.control.Change;
import io.ribway.perf.control.Memory;
import io.ribway.perf.failover.Failover;
import io.ribway.perf.forwarding.ForwardingFlags;
import io.ribway.perf.load.Load;
import io.ribway.perf.lookup.Lookups;
import io.ribway.perf.measure.Measurement;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what is measured, and how. */
final class BenchFlags {
    private static final int FULL_TABLE = 1_060_000;
    /** Beyond this, the Internet's proportions would need more short prefixes than there are. */
    private static final int LARGEST_GENERATED = 3_000_000;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "NAME",
            description = "The measurements to make. Default: the first eight that are listed above.")
    private List<String> only = new ArrayList<>();

    @Option(
            names = "--table",
            paramLabel = "FILE",
            description =
                    "A prefix a line, plain or gzip. Default: a generated table that is shaped like the Internet's.")
    private @Nullable Path file;

    @Option(
            names = "--prefixes",
            paramLabel = "N",
            description = "The size of the table. Default: the whole file, or 1060000.")
    private @Nullable Integer prefixes;

    @Option(names = "--seed", paramLabel = "N", description = "Decides the table, routes and packets. Default: 1.")
    private long seed = 1;

    @Option(names = "--rounds", paramLabel = "N", description = "How often the two sides take turns. Default: 5.")
    private int rounds = 5;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "The length of a turn; a quarter of it at lookups. Default: 1.")
    private double seconds = 1;

    @Option(names = "--cpu", paramLabel = "CPU", description = "The CPU that forwards. Default: the last.")
    private @Nullable Integer cpu;

    @Mixin
    private ForwardingFlags forwarding = new ForwardingFlags();

    @Option(
            names = "--addresses",
            paramLabel = "N",
            description = "How many addresses of each kind are looked up in a pass. Default: 4194304.")
    private int addresses = 4_194_304;

    @Option(names = "--no-huge-pages", description = "Runs on ordinary pages, on both sides.")
    private boolean ordinaryPages;

    @Option(
            names = "--static-routes",
            paramLabel = "N",
            description = "How many routes the larger router of 'change' is configured with. Default: 100000.")
    private int staticRoutes = 100_000;

    /** Checks the options. Throws {@link IllegalArgumentException} with a message fit for a user. */
    List<Measurement> measurements() {
        check();
        List<Measurement> all = new ArrayList<>(forwarding.measurements(!ordinaryPages));
        for (Family family : Family.values()) {
            all.add(new Lookups(family, addresses, !ordinaryPages));
        }
        all.add(new Churn(forwarding.destinations(), !ordinaryPages));
        all.addAll(List.of(new Load(), new Change(staticRoutes), new Memory(), new Failover()));
        List<String> names = all.stream().map(Measurement::name).toList();
        for (String name : only) {
            if (!names.contains(name)) {
                throw new IllegalArgumentException(
                        "--only: the measurements are " + String.join(", ", names) + ", not '" + name + "'");
            }
        }
        return all.stream()
                .filter(each -> only.isEmpty() ? !each.onlyWhenAsked() : only.contains(each.name()))
                .toList();
    }

    Table table() throws IOException {
        if (file == null) {
            return Table.generate(prefixes == null ? FULL_TABLE : prefixes, seed);
        }
        return Table.read(file).thinnedTo(prefixes == null ? Integer.MAX_VALUE : prefixes);
    }

    Setup setup(Table table, Consumer<String> progress) {
        Duration window = Duration.ofNanos(Math.round(seconds * 1e9));
        return new Setup(
                table, seed, rounds, window, cpu == null ? Cpus.allowed().length() - 1 : cpu, progress);
    }

    private void check() {
        Limits.require("--rounds", rounds, 1, 1000);
        Limits.require("--seconds", seconds, 0.05, 3600);
        Limits.require("--addresses", addresses, 1024, 33_554_432);
        Limits.require("--static-routes", staticRoutes, 200, 1_000_000);
        if (prefixes != null) {
            Limits.require("--prefixes", prefixes, 100, file == null ? LARGEST_GENERATED : Integer.MAX_VALUE);
        }
        if (cpu != null && !Files.isDirectory(Path.of("/sys/devices/system/cpu/cpu" + cpu))) {
            throw new IllegalArgumentException("--cpu: this machine has no CPU " + cpu);
        }
    }
}
