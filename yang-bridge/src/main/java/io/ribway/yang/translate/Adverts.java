package io.ribway.yang.translate;

import io.ribway.control.config.AdvertConfig;
import io.ribway.control.config.AdvertConfig.PrefixOptions;
import io.ribway.control.config.IpConfig;
import io.ribway.fib.ip.Prefix;
import io.ribway.yang.tree.Branch;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The router advertisements of an interface (RFC 4861 section 6.2.1, as RFC 8319 updates it). */
final class Adverts {
    private static final long MIN_MTU = 1280;
    private static final long DEFAULT_HOP_LIMIT = 64;
    private static final long MAX_LIFETIME_S = 65_535;
    private static final long SHORTEST_MIN_INTERVAL_MS = 3_000;
    private static final long LONGEST_MIN_INTERVAL_MS = 1_350_000;
    private static final long UNREADABLE = -1;

    private Adverts() {}

    /** Null if none are sent. The values are checked all the same. */
    static @Nullable AdvertConfig translate(Cursor ipv6) {
        Cursor at = ipv6.child("ipv6-router-advertisements");
        Branch data = at.data();
        long maxS = data.number("max-rtr-adv-interval", UNREADABLE);
        long minS = data.number("min-rtr-adv-interval", UNREADABLE);
        if (maxS != UNREADABLE && 4 * minS > 3 * maxS) {
            at.error("min-rtr-adv-interval", minS + " is more than 75% of max-rtr-adv-interval, which is " + maxS);
        }
        long lifetimeS = data.number("default-lifetime", Math.min(3 * maxS, MAX_LIFETIME_S));
        if (lifetimeS > 0 && lifetimeS < maxS) {
            at.error("default-lifetime", "this must be 0, or at least max-rtr-adv-interval, which is " + maxS);
        }
        long linkMtu = data.number("link-mtu", 0);
        long largestMtu = ipv6.data().number("mtu", IpConfig.MAX_MTU);
        if (linkMtu != 0 && (linkMtu < MIN_MTU || linkMtu > largestMtu)) {
            at.error("link-mtu", "this must be 0, or from 1280 to the interface's MTU of at most " + largestMtu);
        }
        Map<Prefix, PrefixOptions> prefixes = new HashMap<>();
        Set<Prefix> suppressed = new HashSet<>();
        for (Cursor entry : at.child("prefix-list").entries("prefix")) {
            Prefix prefix = entry.data().leaf("prefix-spec", Prefix.class);
            PrefixOptions options = options(entry);
            if (prefix != null && entry.data().has("no-advertise")) {
                suppressed.add(prefix);
            } else if (prefix != null) {
                prefixes.put(prefix, options);
                if (prefix.first().isLinkLocal() || prefix.first().isMulticast()) {
                    entry.warning("hosts ignore a link-local or multicast prefix");
                }
            }
        }
        if (!data.flag("send-advertisements")) {
            return null;
        }
        return new AdvertConfig(
                minS == UNREADABLE ? defaultMinInterval(maxS) : Duration.ofSeconds(minS),
                Duration.ofSeconds(maxS),
                data.flag("managed-flag"),
                data.flag("other-config-flag"),
                linkMtu,
                data.number("reachable-time", 0),
                data.number("retrans-timer", 0),
                (int) data.number("cur-hop-limit", DEFAULT_HOP_LIMIT),
                (int) lifetimeS,
                prefixes,
                suppressed);
    }

    /** The formula in the leaf's description, kept within the leaf's range. */
    private static Duration defaultMinInterval(long maxS) {
        long ms = maxS * (maxS >= 9 ? 330 : 750);
        return Duration.ofMillis(Math.clamp(ms, SHORTEST_MIN_INTERVAL_MS, LONGEST_MIN_INTERVAL_MS));
    }

    private static PrefixOptions options(Cursor entry) {
        Branch data = entry.data();
        long validS = data.number("valid-lifetime", UNREADABLE);
        long preferredS = data.number("preferred-lifetime", UNREADABLE);
        if (validS != UNREADABLE && preferredS > validS) {
            if (data.has("preferred-lifetime")) {
                entry.error("preferred-lifetime", preferredS + " is more than valid-lifetime, which is " + validS);
            } else {
                entry.error(
                        "valid-lifetime",
                        "this is below the default preferred-lifetime of " + preferredS + ": set that too");
            }
        }
        return new PrefixOptions(validS, preferredS, data.flag("on-link-flag"), data.flag("autonomous-flag"));
    }
}
