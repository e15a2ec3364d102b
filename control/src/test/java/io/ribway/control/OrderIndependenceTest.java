package io.ribway.control;

import static io.ribway.control.Setup.allFar;
import static io.ribway.control.Setup.far;
import static io.ribway.control.Setup.farHost;
import static io.ribway.control.Setup.hop;
import static io.ribway.control.Setup.host;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.control.config.NextHop;
import io.ribway.control.config.NextHops;
import io.ribway.control.config.RouteEdit;
import io.ribway.control.config.StaticInstance;
import io.ribway.control.state.RibState;
import io.ribway.fib.Fib;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.fib.path.Action;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Any sequence of edits and link events ends in the same FIB as loading the final state afresh. */
class OrderIndependenceTest {
    private static final int NETWORKS = 6;
    private static final List<String> LINKS = List.of("eth0", "eth1", "eth2");

    private record Key(String instance, Prefix prefix) {}

    static LongStream seeds() {
        return LongStream.range(0, 40);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void historyLeavesNoTrace(long seed) {
        Random random = new Random(seed);
        Map<Key, NextHops> routes = new LinkedHashMap<>();
        try (Rig lived = new Rig().start()) {
            lived.setup.addInstance("st1");
            lived.setup.ribs.putAll(Map.of("blue4", Family.IPV4, "blue6", Family.IPV6));
            lived.apply();
            for (int step = 1; step <= 150; step++) {
                change(lived, routes, random);
                if (step % 25 == 0) {
                    lived.advance(Duration.ofMinutes(5));
                    assertSameAsFresh(lived, routes);
                }
            }
        }
    }

    private static void assertSameAsFresh(Rig lived, Map<Key, NextHops> routes) {
        try (Rig fresh = new Rig()) {
            fresh.setup.links.clear();
            fresh.setup.links.putAll(lived.setup.links);
            fresh.setup.ribs.putAll(lived.setup.ribs);
            fresh.setup.instances.putAll(lived.setup.instances);
            LINKS.forEach(link -> fresh.port(link).setLinkUp(lived.port(link).linkUp()));
            fresh.apply(routes.entrySet().stream()
                    .map(each -> new RouteEdit(
                            each.getKey().instance(), each.getKey().prefix(), each.getValue()))
                    .toArray(RouteEdit[]::new));
            fresh.advance(Duration.ofMinutes(5));
            assertThat(describe(lived)).isEqualTo(describe(fresh));
        }
    }

    private static void change(Rig rig, Map<Key, NextHops> routes, Random random) {
        String link = LINKS.get(random.nextInt(LINKS.size()));
        Family family = Family.values()[random.nextInt(2)];
        Setup setup = rig.setup;
        List<RouteEdit> edits = new ArrayList<>();
        switch (random.nextInt(14)) {
            case 0 -> rig.carrier(link, random.nextInt(3) != 0);
            case 1 ->
                setup.links.computeIfPresent(link, (name, port) -> {
                    port.enabled = !port.enabled;
                    return port;
                });
            case 2 -> setup.add(link, LINKS.indexOf(link));
            case 3 -> setup.links.remove(link);
            case 4 ->
                setup.add(link, LINKS.indexOf(link)).ip.get(family).rib = family == Family.IPV4 ? "blue4" : "blue6";
            case 5 ->
                setup.instances.put(
                        "st1",
                        new StaticInstance(
                                "st1",
                                random.nextBoolean() ? "blue4" : "ipv4-master",
                                random.nextBoolean() ? "blue6" : "ipv6-master"));
            default -> {
                for (int i = random.nextInt(3); i >= 0; i--) {
                    Key key = new Key("st" + random.nextInt(2), prefix(family, random));
                    NextHops nextHops = random.nextInt(4) == 0 ? null : nextHops(family, random);
                    routes.compute(key, (same, old) -> nextHops);
                    edits.add(new RouteEdit(key.instance(), key.prefix(), nextHops));
                }
            }
        }
        rig.apply(edits.toArray(RouteEdit[]::new));
        rig.advance(Duration.ofMillis(random.nextInt(3) * 2000L));
    }

    private static Prefix prefix(Family family, Random random) {
        int network = random.nextInt(NETWORKS);
        return switch (random.nextInt(8)) {
            case 0 -> RigTest.everything(family);
            case 1 -> allFar(family);
            case 2 -> Prefix.host(farHost(family, network));
            case 3 -> Prefix.of(host(family, network % 3, 0), family == Family.IPV4 ? 24 : 64);
            default -> far(family, network);
        };
    }

    private static NextHops nextHops(Family family, Random random) {
        if (random.nextInt(10) == 0) {
            return NextHops.Special.values()[random.nextInt(4)];
        }
        List<NextHop> hops = new ArrayList<>();
        for (int i = random.nextInt(3); i >= 0; i--) {
            int link = random.nextInt(LINKS.size());
            long preference = 1 + random.nextInt(2);
            hops.add(
                    switch (random.nextInt(7)) {
                        case 0 -> NextHop.of(LINKS.get(link), null, preference);
                        case 1 -> NextHop.of(LINKS.get(link), host(family, link, 2), preference);
                        case 2, 3 -> hop(host(family, link, 2), preference);
                        default -> hop(farHost(family, random.nextInt(NETWORKS)), preference);
                    });
        }
        return hops.size() == 1 ? new NextHops.Simple(hops.getFirst()) : new NextHops.Multiple(hops);
    }

    /** The RIBs, and what a worker on each link would find in shared memory, without the numbers that history gave. */
    private static List<String> describe(Rig rig) {
        List<String> lines = new ArrayList<>();
        for (RibState rib : rig.state().ribs()) {
            lines.add(rib.name() + " " + rib.protocols());
            rig.state()
                    .routes(rib.name(), null, null, Integer.MAX_VALUE)
                    .forEach(route -> lines.add(
                            route.prefix() + " " + route.instance() + " " + route.active() + " " + route.inUse()));
        }
        Map<Integer, String> names = new HashMap<>();
        rig.state()
                .interfaces()
                .forEach(link -> names.put(link.index(), link.config().name()));
        Fib fib = rig.stepped.tables().fib();
        IntFunction<String> adjacency = id -> {
            long action = fib.adjacencies().action(id);
            return Action.kind(action) + "/" + names.get(Action.interfaceIndex(action)) + "/" + Action.mac(action);
        };
        new TreeSet<>(names.values()).forEach(name -> {
            for (Family family : Family.values()) {
                int table =
                        rig.stepped.tables().interfaces().table(rig.link(name).index(), family);
                for (IpAddress address : probes(family)) {
                    lines.add(name + " " + address + " "
                            + fib.groups().members(fib.lookup(table, address)).stream()
                                    .map(member -> adjacency.apply(member.primary()) + " "
                                            + adjacency.apply(member.repair()) + " " + member.seed())
                                    .toList());
                }
            }
        });
        return lines;
    }

    private static List<IpAddress> probes(Family family) {
        List<IpAddress> probes = new ArrayList<>(
                List.of(farHost(family, 99), RigTest.everything(family).last()));
        for (int network = 0; network < NETWORKS; network++) {
            probes.addAll(List.of(farHost(family, network), far(family, network).last()));
            probes.addAll(List.of(host(family, network % 3, network / 3), host(family, network % 3, 255)));
        }
        return probes;
    }
}
