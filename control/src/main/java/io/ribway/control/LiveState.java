package io.ribway.control;

import io.ribway.control.config.InterfaceAddress;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.gateway.GatewayWatch;
import io.ribway.control.link.Link;
import io.ribway.control.link.Links;
import io.ribway.control.neighbor.Neighbors;
import io.ribway.control.rib.RibView;
import io.ribway.control.rib.Ribs;
import io.ribway.control.state.BfdState;
import io.ribway.control.state.InterfaceState;
import io.ribway.control.state.RibState;
import io.ribway.control.state.RouteState;
import io.ribway.control.state.RouterState;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the router's state directly, and so only on the control thread. */
final class LiveState implements RouterState {
    private final RouterConfig config;
    private final Links links;
    private final Neighbors neighbors;
    private final GatewayWatch gateways;
    private final Ribs ribs;

    LiveState(RouterConfig config, Links links, Neighbors neighbors, GatewayWatch gateways, Ribs ribs) {
        this.gateways = gateways;
        this.config = config;
        this.links = links;
        this.neighbors = neighbors;
        this.ribs = ribs;
    }

    /** As is customary: the highest address of a loopback, or else the highest of all. */
    @Override
    public Optional<IpAddress> routerId() {
        return Optional.ofNullable(config.routerId())
                .or(() -> highestAddress(Link::isLoopback))
                .or(() -> highestAddress(link -> true));
    }

    @Override
    public List<InterfaceState> interfaces() {
        return links.all().stream()
                .map(link -> links.describe(link, family -> neighbors.describe(link, family)))
                .toList();
    }

    @Override
    public List<BfdState> bfdSessions() {
        return gateways.sessions();
    }

    @Override
    public List<RibState> ribs() {
        return ribs.views().stream().map(RibView::state).toList();
    }

    @Override
    public List<RouteState> routes(String rib, @Nullable Prefix within, @Nullable Prefix after, int maxPrefixes) {
        return view(rib).map(view -> view.routes(within, after, maxPrefixes)).orElse(List.of());
    }

    @Override
    public Optional<RouteState> activeRoute(String rib, IpAddress destination) {
        return view(rib).flatMap(view -> view.activeRoute(destination));
    }

    private Optional<RibView> view(String rib) {
        return ribs.views().stream().filter(view -> view.name().equals(rib)).findFirst();
    }

    private Optional<IpAddress> highestAddress(Predicate<Link> among) {
        return links.all().stream()
                .filter(link -> link.config().enabled() && among.test(link))
                .flatMap(link -> Stream.ofNullable(link.ip(Family.IPV4)))
                .flatMap(ip -> ip.addresses().stream())
                .map(InterfaceAddress::address)
                .max(Comparator.naturalOrder());
    }
}
