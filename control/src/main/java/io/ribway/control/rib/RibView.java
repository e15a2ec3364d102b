package io.ribway.control.rib;

import io.ribway.control.config.NextHop;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.rib.Resolution.Leg;
import io.ribway.control.state.RibState;
import io.ribway.control.state.RouteState;
import io.ribway.control.state.RouteState.Hop;
import io.ribway.control.state.RouteState.Via;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.fib.table.TableWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one RIB. */
public final class RibView {
    private final Rib rib;
    private final TableWriter tables;

    RibView(Rib rib, TableWriter tables) {
        this.rib = rib;
        this.tables = tables;
    }

    public String name() {
        return rib.name;
    }

    public RibState state() {
        List<RibState.Protocol> protocols = rib.tally.protocols();
        long heap = rib.pathSets.heapBytes()
                + protocols.stream().mapToLong(RibState.Protocol::memoryBytes).sum();
        long fib = tables.bytesInUse(rib.table) + (tables.size(rib.table) > 0 ? tables.firstLevelBytes() : 0);
        boolean isDefault = rib.name.equals(RouterConfig.masterRib(rib.family));
        return new RibState(rib.name, rib.family, isDefault, heap + fib, fib, protocols);
    }

    /** See {@link io.ribway.control.state.RouterState#routes}. */
    public List<RouteState> routes(@Nullable Prefix within, @Nullable Prefix after, int maxPrefixes) {
        return rib.routes.page(within, after, maxPrefixes).stream()
                .map(RibView::describe)
                .toList();
    }

    public Optional<RouteState> activeRoute(IpAddress destination) {
        return active(destination).map(RibView::describe);
    }

    /** Where the router's own packets to {@code destination} can go: the paths in use, then their repair paths. */
    public List<Via> waysTo(IpAddress destination) {
        if (rib.attachment.own().contains(destination)
                || rib.attachment.broadcasts().contains(destination)) {
            return List.of();
        }
        List<Leg> legs =
                active(destination).map(route -> route.paths.resolution.legs()).orElse(List.of());
        Stream<Via> repairs =
                legs.stream().flatMap(leg -> Stream.ofNullable(leg.repair())).map(RouteState.Repair::via);
        return Stream.concat(legs.stream().map(Leg::via), repairs).toList();
    }

    private Optional<Route> active(IpAddress destination) {
        return rib.routes.covering(destination, 0).stream()
                .filter(route -> route.active)
                .findFirst();
    }

    private static RouteState describe(Route route) {
        List<Hop> inUse = route.isReachable() ? inUse(route) : List.of();
        List<NextHop> tagged = inUse.isEmpty()
                ? route.nextHops.hops()
                : inUse.stream().map(Hop::hop).toList();
        return new RouteState(
                route.prefix,
                route.origin.protocol(),
                route.origin.instance(),
                route.origin.preference(),
                route.metric(),
                route.active,
                Instant.ofEpochMilli(Math.max(route.updatedMs, route.paths.changedMs)),
                route.nextHops,
                inUse,
                tagged.stream()
                        .map(NextHop::tag)
                        .filter(tag -> tag != 0)
                        .distinct()
                        .toList(),
                tagged.stream()
                        .flatMapToLong(hop -> hop.applicationTag().stream())
                        .findFirst());
    }

    private static List<Hop> inUse(Route route) {
        Resolution resolution = route.paths.resolution;
        List<NextHop> hops = route.nextHops.hops();
        List<Hop> inUse = new ArrayList<>();
        for (int i = 0; i < hops.size(); i++) {
            int hop = i;
            List<Leg> legs =
                    resolution.legs().stream().filter(leg -> leg.hop() == hop).toList();
            if (!legs.isEmpty()) {
                inUse.add(new Hop(
                        hops.get(i),
                        legs.stream().map(Leg::via).toList(),
                        legs.getFirst().repair()));
            } else if (i == resolution.specialHop()) {
                inUse.add(new Hop(hops.get(i), List.of(), null));
            }
        }
        return inUse;
    }
}
