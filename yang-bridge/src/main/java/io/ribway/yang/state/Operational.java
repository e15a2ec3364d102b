package io.ribway.yang.state;

import io.ribway.control.state.RibState;
import io.ribway.control.state.RouterState;
import io.ribway.yang.schema.SchemaNode;
import io.ribway.yang.translate.Names;
import io.ribway.yang.tree.Branch;
import io.ribway.yang.tree.DataPath;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Builds the operational tree. The routes of a RIB are fetched only as they are written. */
public final class Operational {
    private Operational() {}

    /** The tree without defaults. The router is asked only about what lies on or below {@code wanted}. */
    public static Branch of(Branch configuration, RouterState router, DataPath wanted) {
        DataPath top = DataPath.root(configuration.schema());
        DataPath routing = top.child("routing");
        Branch root = configuration;
        if (!overlap(wanted, routing) || overlap(wanted, routing.child("interfaces"))) {
            root = InterfaceTree.addTo(root, router.interfaces());
        }
        if (overlap(wanted, routing.child("router-id"))) {
            root = root.with(routing.child("router-id"), router.routerId().orElse(null));
        }
        DataPath direct = routing.child("control-plane-protocols")
                .entry("control-plane-protocol", List.of(Names.DIRECT, Names.DIRECT_INSTANCE));
        if (root.at(direct) == null) {
            root = root.with(direct, Branch.entry(direct.node(), direct.keyValues()));
        }
        if (overlap(wanted, routing.child("ribs"))) {
            for (RibState rib : router.ribs()) {
                DataPath path = routing.child("ribs").entry("rib", rib.name());
                Branch entry = root.at(path) instanceof Branch known ? known : Branch.entry(path.node(), rib.name());
                root = root.with(path, rib(entry, rib, router));
            }
        }
        return root;
    }

    /** Whether one path starts with the other. */
    private static boolean overlap(DataPath one, DataPath other) {
        int common = Math.min(one.node().depth(), other.node().depth());
        return one.steps().subList(0, common).equals(other.steps().subList(0, common));
    }

    private static Branch rib(Branch entry, RibState rib, RouterState router) {
        Branch routes = entry.branch("routes");
        SchemaNode route = routes.schema().child("route");
        Iterable<Branch> pages = () -> new RoutePages(router, rib.name(), route);
        return entry.with("address-family", Names.addressFamily(rib.family()))
                .with("default-rib", rib.isDefault())
                .with("routes", routes.with(route, pages))
                .with("statistics", statistics(entry.branch("statistics"), rib));
    }

    private static Branch statistics(Branch empty, RibState rib) {
        SchemaNode list = empty.schema().child("protocol-statistics");
        List<Branch> protocols = new ArrayList<>();
        for (RibState.Protocol each : rib.protocols()) {
            protocols.add(Branch.empty(list)
                    .with("protocol", RouteTree.identity(list.child("protocol"), each.protocol()))
                    .with("routes", each.routes())
                    .with("active-routes", each.activeRoutes())
                    .with("route-memory", each.memoryBytes()));
        }
        return empty.with("total-routes", rib.routes())
                .with("total-active-routes", rib.activeRoutes())
                .with("total-route-memory", rib.memoryBytes())
                .with(list, protocols);
    }

    /** A {@code date-and-time}. */
    static String time(Instant instant) {
        return instant.truncatedTo(ChronoUnit.MILLIS).toString();
    }

    /** The YANG name of a constant such as {@code LOWER_LAYER_DOWN}. */
    static String enumeration(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
