package io.ribway.yang;

import io.ribway.control.config.InterfaceAddress;
import io.ribway.control.config.InterfaceConfig;
import io.ribway.control.config.IpConfig;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.state.BfdState;
import io.ribway.control.state.InterfaceState;
import io.ribway.control.state.InterfaceState.Address;
import io.ribway.control.state.InterfaceState.AddressStatus;
import io.ribway.control.state.InterfaceState.Counters;
import io.ribway.control.state.InterfaceState.Ip;
import io.ribway.control.state.InterfaceState.Neighbor;
import io.ribway.control.state.InterfaceState.OperStatus;
import io.ribway.control.state.InterfaceState.Reachability;
import io.ribway.control.state.RibState;
import io.ribway.control.state.RouteState;
import io.ribway.control.state.RouterState;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.ip.Prefix;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A router whose interfaces are as configured and have neighbours in all states, with given routes in its masters. */
final class FixedState implements RouterState {
    static final Instant TIME = Instant.parse("2026-03-01T12:00:00Z");
    private static final MacAddress MAC = MacAddress.parse("02:00:5e:00:53:01");

    /** Called for each page of routes. */
    Runnable onPage = () -> {};

    private final RouterConfig config;
    private final List<RouteState> routes;

    FixedState(Configuration configuration, List<RouteState> routes) {
        config = configuration.routerConfig();
        this.routes = routes;
    }

    @Override
    public List<BfdState> bfdSessions() {
        return List.of();
    }

    @Override
    public Optional<IpAddress> routerId() {
        return Optional.ofNullable(config.routerId());
    }

    @Override
    public List<InterfaceState> interfaces() {
        List<InterfaceState> states = new ArrayList<>();
        Counters counters = new Counters(1, 2, 3, 4, (1L << 32) + 5, 6, 7, -1, 9, 10, 11, 12);
        for (InterfaceConfig each : config.interfaces()) {
            Map<Family, Ip> ip = new EnumMap<>(Family.class);
            each.ip().forEach((family, configured) -> ip.put(family, ip(family, configured)));
            OperStatus status = OperStatus.values()[states.size() % OperStatus.values().length];
            states.add(new InterfaceState(
                    each, states.size() + 1, status, TIME, "", MAC, 10_000_000_000L, TIME, counters, ip));
        }
        return states;
    }

    private static Ip ip(Family family, IpConfig configured) {
        List<Address> addresses = new ArrayList<>();
        configured.addresses().forEach(address -> addresses.add(new Address(address, false, AddressStatus.PREFERRED)));
        if (family == Family.IPV6) {
            InterfaceAddress derived = new InterfaceAddress(IpAddress.parse("fe80::5eff:fe00:5301"), 64);
            addresses.add(new Address(derived, true, AddressStatus.TENTATIVE));
        }
        List<Neighbor> neighbors = new ArrayList<>();
        configured.neighbors().forEach((ip, mac) -> neighbors.add(new Neighbor(ip, mac, Reachability.STATIC, false)));
        for (Reachability state : EnumSet.complementOf(EnumSet.of(Reachability.STATIC))) {
            IpAddress address = IpAddress.parse((family == Family.IPV4 ? "192.0.2.10" : "fe80::10") + state.ordinal());
            boolean known = state != Reachability.INCOMPLETE && state != Reachability.FAILED;
            neighbors.add(new Neighbor(address, known ? MAC : null, state, true));
        }
        return new Ip(configured.mtu().orElse(1500), addresses, neighbors);
    }

    @Override
    public List<RibState> ribs() {
        List<RibState> ribs = new ArrayList<>();
        List<RibState.Protocol> protocols =
                List.of(new RibState.Protocol("static", 3, 2, 100), new RibState.Protocol("file", 4, 4, 200));
        for (Family family : Family.values()) {
            ribs.add(new RibState(RouterConfig.masterRib(family), family, true, 300, 0, protocols));
        }
        config.ribs().forEach((name, family) -> ribs.add(new RibState(name, family, false, 0, 0, List.of())));
        return ribs;
    }

    @Override
    public List<RouteState> routes(String rib, Prefix within, Prefix after, int maxPrefixes) {
        onPage.run();
        return routes.stream()
                .filter(route -> RouterConfig.masterRib(route.prefix().family()).equals(rib))
                .filter(route -> after == null || route.prefix().compareTo(after) > 0)
                .limit(maxPrefixes)
                .toList();
    }

    @Override
    public Optional<RouteState> activeRoute(String rib, IpAddress destination) {
        throw new AssertionError("writing data looks up no route");
    }
}
