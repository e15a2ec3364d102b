package io.ribway.perf;

import static java.util.Objects.requireNonNull;

import io.ribway.cli.command.CommandLines;
import io.ribway.cli.command.Console;
import io.ribway.cli.command.Refusal;
import io.ribway.cli.command.Subcommand;
import io.ribway.perf.host.Loan;
import io.ribway.perf.host.Machine;
import io.ribway.perf.host.Scratch;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.measure.Measurement;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.table.Table;
import io.ribway.testbeds.report.Report;
import io.ribway.testbeds.result.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ribway bench}. */
@Command(
        name = "bench",
        description = {
            "Measures the router against its targets, in a few minutes. No packet leaves the machine.",
            "  ipv4, ipv6              packets a second on one core, beside DPDK's l3fwd",
            "  rfc2544-memif           no-drop and partial-drop rates, and latency",
            "  rfc2544-veth            the same over veth with AF_XDP; as root",
            "  lookup4, lookup6        bulk lookups and memory, beside rte_fib(6)",
            "  churn                   forwarding during 50,000 route changes a second",
            "  load                    route file to FIB; beside 'ip -batch' as root",
            "Only when --only names them:",
            "  memif-ipv4, memif-ipv6  beside l3fwd, fed by a generator over memif",
            "  veth-ipv4               beside l3fwd and Linux, over veth; as root",
            "  workers                 two workers against one",
            "  first-second            the first second after 'ready' against the rest",
            "  soak                    a worker's allocation in ten minutes",
            "  change                  the time to add a route, to few and to many",
            "  memory                  heap bytes per route, and the time until 'ready'",
            "  failover                outage, beside Linux and FRR; as root",
            "As root it reserves huge pages for the time. The exit status is 1 if a measurement fails its checks"
                    + " or none can be made; a missed target is only reported."
        },
        footer = {
            "%nExamples:",
            "  sudo ribway bench --report bench.html",
            "  sudo ribway bench --only ipv4,ipv6 --table full-table.txt.gz --cpu 3 --json",
            "  ribway bench --only ipv4 --prefixes 50000 --rounds 3 --seconds 0.5"
        })
public final class BenchCommand implements Subcommand {
    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private BenchFlags flags = new BenchFlags();

    @Option(names = "--json", description = "Prints JSON rather than a table.")
    private boolean json;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also writes a page with plots.")
    private @Nullable Path page;

    @Override
    public int run(Console console) throws IOException, InterruptedException {
        List<Measurement> measurements = CommandLines.parse(requireNonNull(spec), flags::measurements);
        Report.requireWritable(page);
        Map<String, String> conditions = Machine.describe();
        console.note("preparing the table");
        Table table = flags.table();
        conditions.put("table", table.describe());
        List<Result> results = new ArrayList<>();
        for (Measurement measurement : measurements) {
            String stage = "[" + (results.size() + 1) + "/" + measurements.size() + "] " + measurement.name() + ": ";
            Result result = measure(measurement, flags.setup(table, step -> console.note(stage + step)));
            if (Loan.areRecalled()) {
                return CommandLines.REFUSED;
            }
            if (result.status() != Result.Status.MEASURED) {
                result.notes().stream().flatMap(String::lines).forEach(line -> console.note(stage + line));
            }
            results.add(result);
        }
        Report report = new Report(conditions, results);
        if (json) {
            console.out().println(report.toJson());
        } else {
            report.print(console.out());
            console.out().println();
            console.out().println(report.summary());
        }
        if (page != null) {
            Files.writeString(page, report.toHtml());
        }
        List<Result.Status> statuses = results.stream().map(Result::status).toList();
        boolean sound = statuses.contains(Result.Status.MEASURED) && !statuses.contains(Result.Status.REFUSED);
        return sound ? 0 : CommandLines.REFUSED;
    }

    /** One measurement's failure does not cost the others' results. */
    private static Result measure(Measurement measurement, Setup setup) throws InterruptedException {
        try (Scratch scratch = new Scratch()) {
            return measurement.measure(setup, scratch.path());
        } catch (Unavailable e) {
            return Result.without(measurement.name(), Result.Status.UNAVAILABLE, String.valueOf(e.getMessage()));
        } catch (IOException | Refusal e) {
            return Result.without(measurement.name(), Result.Status.REFUSED, String.valueOf(e.getMessage()));
        }
    }
}
