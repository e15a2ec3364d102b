package io.ribway.control.source;

import static java.util.Objects.requireNonNull;

import io.ribway.control.config.ConfigChange;
import io.ribway.control.config.RouteEdit;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.config.StaticInstance;
import io.ribway.control.rib.Origin;
import io.ribway.control.rib.Rib;
import io.ribway.control.rib.Ribs;
import io.ribway.fib.ip.Family;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;

/** Carries changes to the static protocol into the RIBs, which are the only place where its routes are kept. */
public final class StaticRoutes {
    private StaticRoutes() {}

    /** Runs within {@link Ribs#change}. */
    public static void apply(RouterConfig old, ConfigChange change, Ribs ribs) {
        Map<String, StaticInstance> instances = new HashMap<>();
        Map<String, Origin> origins = new HashMap<>();
        for (StaticInstance instance : change.config().staticInstances()) {
            instances.put(instance.name(), instance);
            origins.put(instance.name(), Origin.ofStatic(instance.name()));
        }
        for (StaticInstance before : old.staticInstances()) {
            StaticInstance after = instances.get(before.name());
            for (Family family : Family.values()) {
                if (after == null || !after.rib(family).equals(before.rib(family))) {
                    Rib heir = after == null ? null : ribs.get(after.rib(family), family);
                    ribs.get(before.rib(family), family).moveAll(Origin.ofStatic(before.name()), heir);
                }
            }
        }
        for (RouteEdit edit : change.routes()) {
            StaticInstance instance = instances.get(edit.instance());
            if (instance == null && edit.nextHops() == null) {
                continue;
            }
            Family family = edit.prefix().family();
            Rib rib = ribs.get(requireNonNull(instance, edit.instance()).rib(family), family);
            Origin origin = requireNonNull(origins.get(edit.instance()));
            if (edit.nextHops() == null) {
                rib.remove(origin, edit.prefix());
            } else {
                rib.put(origin, edit.prefix(), edit.nextHops(), OptionalLong.empty());
            }
        }
    }
}
