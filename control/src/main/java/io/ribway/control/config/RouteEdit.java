package io.ribway.control.config;

import io.ribway.fib.ip.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * A change to one static route.
 *
 * @param nextHops the route's new next hops, or null to remove it
 */
public record RouteEdit(
        String instance, Prefix prefix, @Nullable NextHops nextHops) {}
