package io.ribway.perf.forwarding;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.Prefix;
import io.ribway.perf.host.Child;
import io.ribway.perf.host.Pages;
import io.ribway.perf.traffic.Link;
import io.ribway.perf.traffic.Routes;
import io.ribway.perf.traffic.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Scanner;

/** The peer: DPDK's {@code l3fwd --lookup=fib}, read through the thread that probe.h adds to it. */
final class L3fwd extends Contender {
    /**
     * What may be tuned.
     *
     * @param avx512 whether DPDK may use the lookup that it leaves off by default
     */
    record Settings(Path program, int burst, boolean avx512) {
        String describe() {
            return "bursts of " + burst + (avx512 ? ", AVX-512 allowed" : "");
        }
    }

    private record Probe(long timeNs, long received, Sent sent) {}

    private static final String MARKER = "probe ";
    private static final String UNSENT = "received but not sent";
    private static final int SPARE = 8192;
    /** Two first levels of 64 MiB, and the spare buffers and nodes. */
    private static final long BASE_BYTES = 256 << 20;

    private static final long BYTES_PER_FRAME = 2600;
    private static final long BYTES_PER_ROUTE = 450;
    private static final long BYTES_PER_TBL8 = 1100;
    private static final int FIRST_LEVEL_BITS = 24;

    private L3fwd(Child child, Workload workload) throws IOException, InterruptedException {
        super("l3fwd", child, workload);
    }

    static long memoryBytes(Workload workload) {
        List<Prefix> prefixes = workload.routes().prefixes();
        return BASE_BYTES
                + workload.frames() * BYTES_PER_FRAME
                + prefixes.size() * BYTES_PER_ROUTE
                + tbl8s(prefixes) * BYTES_PER_TBL8;
    }

    static L3fwd start(Settings settings, Workload workload, int cpu, Pages pages)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(settings.program().toString(), "--lcores=0@" + cpu));
        command.addAll(List.of("--no-pci", "--no-telemetry", "--file-prefix=ribway-l3fwd"));
        command.addAll(pages.ealArguments(2 * memoryBytes(workload)));
        if (settings.avx512()) {
            command.add("--force-max-simd-bitwidth=512");
        }
        for (Link link : Link.values()) {
            command.add("--vdev=" + workload.device(link));
        }
        // net_pcap does not classify packets, so l3fwd has to.
        command.addAll(List.of("--", "-p", "3", "--config=(0,0,0),(1,0,0)", "--lookup=fib", "--parse-ptype"));
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().put("RUNTIME_DIRECTORY", workload.directory().toString());
        builder.environment().put("L3FWD_MBUFS", Integer.toString(workload.frames() + SPARE));
        for (Family family : Family.values()) {
            addRules(builder, family, workload);
        }
        Child child = new Child("l3fwd", builder, MARKER);
        try {
            child.answer();
            return new L3fwd(child, workload);
        } catch (IOException | InterruptedException e) {
            child.close();
            throw e;
        }
    }

    @Override
    Counts read() throws IOException, InterruptedException {
        Probe probe = probe();
        long forwarded = probe.sent().first() + probe.sent().second();
        return new Counts(probe.timeNs(), forwarded, 0, 0, Map.of(UNSENT, probe.received() - forwarded));
    }

    @Override
    Sent sent() throws IOException, InterruptedException {
        return probe().sent();
    }

    /** l3fwd counts no drops. What it has received and not yet sent is lost only if it is more than it can hold. */
    @Override
    Counts between(Counts start, Counts end) {
        Counts counts = end.since(start);
        if (counts.lost().getOrDefault(UNSENT, 0L) > SPARE) {
            return counts;
        }
        return new Counts(counts.timeNs(), counts.forwarded(), 0, 0, Map.of());
    }

    private Probe probe() throws IOException, InterruptedException {
        child().prompt();
        Scanner answer = new Scanner(child().answer().substring(MARKER.length()));
        return new Probe(answer.nextLong(), answer.nextLong(), new Sent(answer.nextLong(), answer.nextLong()));
    }

    /** It takes rules for both families or for none, so the idle one gets a single route. */
    private static void addRules(ProcessBuilder builder, Family family, Workload workload) throws IOException {
        Routes routes = family == workload.family()
                ? workload.routes()
                : new Routes(List.of(Prefix.of(Link.ETH0.own(family), 16)), 0);
        String name = family.name().toLowerCase(Locale.ROOT);
        Path file = workload.directory().resolve(name + ".rules");
        if (!Files.exists(file)) {
            routes.write(file, (prefix, link) -> "R" + prefix + " " + link.ordinal());
        }
        builder.command().add("--rule_" + name + "=" + file);
        List<Prefix> prefixes = routes.prefixes();
        builder.environment().put("L3FWD_" + family.name() + "_ROUTES", Integer.toString(prefixes.size() + SPARE));
        builder.environment().put("L3FWD_" + family.name() + "_TBL8", Long.toString(tbl8s(prefixes) + SPARE));
    }

    /** The most groups of 256 entries that DPDK may set aside: one for each byte of a prefix past the third. */
    private static long tbl8s(List<Prefix> prefixes) {
        return prefixes.stream()
                .mapToLong(prefix -> Math.max(0, Math.ceilDiv(prefix.length() - FIRST_LEVEL_BITS, Byte.SIZE)))
                .sum();
    }
}
