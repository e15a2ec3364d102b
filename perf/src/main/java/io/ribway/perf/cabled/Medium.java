package io.ribway.perf.cabled;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.perf.contest.Conditions;
import io.ribway.perf.generator.GeneratorProcess;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.traffic.Routes;
import io.ribway.perf.traffic.Traffic;
import io.ribway.perf.traffic.Workload;
import io.ribway.testbeds.lab.Lab;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What joins the generator to the router. */
public enum Medium {
    MEMIF,
    /** Its packets pass through a kernel, so they go only to the range that RFC 2544 sets aside. */
    VETH;

    static final Prefix BENCHMARK_RANGE = Prefix.parse("198.18.0.0/15");

    private static final int SUBNET_LENGTH = 24;

    /** The routes, and the frames of each kind of traffic. */
    List<Workload> workloads(Setup setup, Family family, List<Traffic> kinds, int destinations, Path directory)
            throws IOException, Unavailable {
        Optional<String> lack = this == VETH ? Lab.lack() : Optional.empty();
        if (lack.isPresent()) {
            throw new Unavailable("forwarding over veth needs " + lack.get());
        }
        setup.tell("writing routes and packets");
        Routes routes = this == VETH ? withSubnets(setup) : Conditions.routes(setup, family);
        List<Prefix> targets = this == VETH ? subnets() : routes.prefixes();
        int frames = Math.max(destinations, GeneratorProcess.LEAST_FRAMES);
        List<Workload> workloads = new ArrayList<>();
        for (Traffic traffic : kinds) {
            workloads.add(Workload.write(routes, targets, traffic, frames, setup.seed(), directory));
        }
        return workloads;
    }

    Wiring wire(Lab lab) {
        return this == VETH ? new VethWiring(lab) : new MemifWiring(lab.file("memif"));
    }

    String describe() {
        return switch (this) {
            case MEMIF -> "The generator is a memif client that writes only descriptors, on rings of 4,096 slots.";
            case VETH ->
                "All destinations lie in the 512 /24s of " + BENCHMARK_RANGE + ", so lookups stay in the cache. Over"
                        + " veth the kernel delivers a frame on the sender's CPU.";
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static Routes withSubnets(Setup setup) {
        Stream<Prefix> table = setup.table().of(Family.IPV4).stream();
        return new Routes(
                Stream.concat(table, subnets().stream()).sorted().distinct().toList(), setup.seed());
    }

    private static List<Prefix> subnets() {
        int first = BENCHMARK_RANGE.first().ipv4Bits();
        return IntStream.range(0, 1 << (SUBNET_LENGTH - BENCHMARK_RANGE.length()))
                .mapToObj(index -> Prefix.of(IpAddress.ipv4(first + (index << Byte.SIZE)), SUBNET_LENGTH))
                .toList();
    }
}
