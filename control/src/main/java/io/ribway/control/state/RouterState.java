package io.ribway.control.state;

import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a running router. Any thread may call it; each call is one short, consistent look. */
public interface RouterState {
    /** The configured router ID, or else the one derived from the IPv4 addresses. */
    Optional<IpAddress> routerId();

    List<InterfaceState> interfaces();

    List<BfdState> bfdSessions();

    /** Every RIB, the two masters first. */
    List<RibState> ribs();

    /**
     * One page of a RIB in prefix order: all routes of at most {@code maxPrefixes} prefixes. An empty page is the last.
     *
     * @param within only this prefix and those inside it, or null for all
     * @param after the last prefix of the page before, or null to start
     */
    List<RouteState> routes(String rib, @Nullable Prefix within, @Nullable Prefix after, int maxPrefixes);

    /** The active route with the longest prefix that holds {@code destination}. */
    Optional<RouteState> activeRoute(String rib, IpAddress destination);
}
