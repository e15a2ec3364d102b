package io.ribway.control.rib;

import static java.util.Objects.requireNonNull;

import io.ribway.control.state.RibState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A RIB's statistics by protocol, kept up to date route by route. */
final class Tally {
    private static final class Share {
        long routes;
        long active;
        long bytes;
    }

    private final Map<String, Share> shares = new TreeMap<>();

    /** Counts a route in ({@code sign} 1) or out (-1), as it is now. */
    void count(Route route, int sign) {
        Share share = shares.computeIfAbsent(route.origin.protocol(), _ -> new Share());
        boolean shared = route.nextHops.equals(route.paths.nextHops);
        share.routes += sign;
        share.active += route.active ? sign : 0;
        share.bytes += sign * (Footprint.ROUTE_BYTES + (shared ? 0 : Footprint.of(route.nextHops)));
    }

    void setActive(Route route, boolean active) {
        if (route.active != active) {
            route.active = active;
            requireNonNull(shares.get(route.origin.protocol())).active += active ? 1 : -1;
        }
    }

    List<RibState.Protocol> protocols() {
        List<RibState.Protocol> protocols = new ArrayList<>();
        shares.forEach((protocol, share) -> {
            if (share.routes > 0) {
                protocols.add(new RibState.Protocol(protocol, share.routes, share.active, share.bytes));
            }
        });
        return protocols;
    }
}
