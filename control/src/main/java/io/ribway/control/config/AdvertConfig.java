package io.ribway.control.config;

import io.ribway.fib.ip.Prefix;
import java.time.Duration;
import java.util.Map;
import java.util.Set;

/**
 * The router advertisements of one interface (RFC 4861 section 6.2.1). The subnets of the interface's addresses are
 * advertised with {@link PrefixOptions#DEFAULT} unless {@code prefixes} or {@code suppressed} names them.
 *
 * @param linkMtu 0 for no MTU option
 */
public record AdvertConfig(
        Duration minInterval,
        Duration maxInterval,
        boolean managed,
        boolean otherConfig,
        long linkMtu,
        long reachableTimeMs,
        long retransTimerMs,
        int curHopLimit,
        int defaultLifetimeS,
        Map<Prefix, PrefixOptions> prefixes,
        Set<Prefix> suppressed) {
    public AdvertConfig {
        prefixes = Map.copyOf(prefixes);
        suppressed = Set.copyOf(suppressed);
    }

    /** The fields of a Prefix Information option. */
    public record PrefixOptions(long validLifetimeS, long preferredLifetimeS, boolean onLink, boolean autonomous) {
        public static final PrefixOptions DEFAULT = new PrefixOptions(2_592_000, 604_800, true, true);
    }
}
