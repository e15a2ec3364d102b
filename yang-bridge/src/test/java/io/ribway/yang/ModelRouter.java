package io.ribway.yang;

import io.ribway.control.config.ConfigChange;
import io.ribway.control.config.NextHops;
import io.ribway.control.config.RouteEdit;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.config.StaticInstance;
import io.ribway.fib.ip.Prefix;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;

/** Follows changes as {@link ConfigChange} describes them. */
record ModelRouter(AtomicReference<RouterConfig> config, Map<String, Map<Prefix, NextHops>> routes) implements Applier {
    ModelRouter() {
        this(new AtomicReference<>(RouterConfig.EMPTY), new HashMap<>());
    }

    static ModelRouter of(Configuration configuration) {
        ModelRouter router = new ModelRouter();
        router.apply(configuration.asChange());
        return router;
    }

    @Override
    public void apply(ConfigChange change) {
        config.set(change.config());
        List<String> instances = change.config().staticInstances().stream()
                .map(StaticInstance::name)
                .toList();
        routes.keySet().retainAll(instances);
        instances.forEach(name -> routes.putIfAbsent(name, new HashMap<>()));
        for (RouteEdit edit : change.routes()) {
            routes.get(edit.instance()).compute(edit.prefix(), (_, _) -> edit.nextHops());
        }
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ModelRouter that
                && config.get().equals(that.config.get())
                && routes.equals(that.routes);
    }

    @Override
    public int hashCode() {
        return routes.hashCode();
    }
}
