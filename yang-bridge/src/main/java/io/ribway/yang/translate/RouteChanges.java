package io.ribway.yang.translate;

import io.ribway.control.config.NextHops;
import io.ribway.control.config.RouteEdit;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.Prefix;
import io.ribway.yang.tree.Branch;
import io.ribway.yang.tree.DataPath;
import io.ribway.yang.tree.Edit;
import io.ribway.yang.tree.Findings;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks and translates the static routes that a change bears on, and no others. */
public final class RouteChanges {
    private final Branch root;
    private final Layout layout;
    private final Findings findings;
    private final List<RouteEdit> changes = new ArrayList<>();

    private RouteChanges(Branch root, Layout layout, Findings findings) {
        this.root = root;
        this.layout = layout;
        this.findings = findings;
    }

    /** The routes that differ after {@code edits}, which led from a tree laid out as {@code before} to {@code root}. */
    public static List<RouteEdit> of(Branch root, Layout layout, Layout before, List<Edit> edits, Findings findings) {
        boolean othersStayValid = layout.keepsRoutesOf(before);
        if (!othersStayValid) {
            all(root, layout, findings);
        }
        RouteChanges changed = new RouteChanges(root, layout, othersStayValid ? findings : new Findings());
        DataPath previous = null;
        for (Edit edit : edits) {
            DataPath route = StaticRoutes.routeOf(edit.path());
            String instance = StaticRoutes.instanceAt(edit.path());
            if (route != null && !route.equals(previous)) {
                changed.addRoute(StaticRoutes.instanceOf(route), route, (Branch) root.at(route));
            } else if (instance != null && edit.after() != null) {
                changed.addInstance(instance);
            }
            previous = route;
        }
        return changed.changes;
    }

    /** Every route. */
    public static List<RouteEdit> all(Branch root, Layout layout, Findings findings) {
        RouteChanges all = new RouteChanges(root, layout, findings);
        layout.instances().keySet().forEach(all::addInstance);
        return all.changes;
    }

    private void addInstance(String instance) {
        DataPath routes = StaticRoutes.instancePath(root.schema(), instance).child("static-routes");
        for (Family family : Family.values()) {
            DataPath path = routes.child(Names.container(family));
            if (root.at(path) instanceof Branch container) {
                for (Branch route : container.entries("route")) {
                    addRoute(instance, path.entry(route), route);
                }
            }
        }
    }

    private void addRoute(String instance, DataPath path, @Nullable Branch route) {
        NextHops nextHops = null;
        if (route != null && !findings.isFull()) {
            Family family = path.node().module().equals(Names.module(Family.IPV4)) ? Family.IPV4 : Family.IPV6;
            String rib =
                    Objects.requireNonNull(layout.instances().get(instance)).rib(family);
            Cardinality.check(route, path, findings);
            nextHops = new Hops(layout, family, rib).translate(new Cursor(route, path, findings).child("next-hop"));
        }
        if (path.key() instanceof Prefix prefix) {
            changes.add(new RouteEdit(instance, prefix, nextHops));
        }
    }
}
