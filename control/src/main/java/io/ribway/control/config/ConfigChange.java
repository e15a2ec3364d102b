package io.ribway.control.config;

import java.util.List;

/**
 * A step from one configuration to the next; the first step starts from {@link RouterConfig#EMPTY}. An instance that
 * is gone from {@code config} takes its routes with it, and one that is bound to another RIB takes them along.
 *
 * @param config the whole new configuration
 * @param routes only the static routes that differ
 */
public record ConfigChange(RouterConfig config, List<RouteEdit> routes) {
    public ConfigChange {
        routes = List.copyOf(routes);
    }
}
