package io.ribway.control.state;

import io.ribway.control.config.NextHop;
import io.ribway.control.config.NextHops;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One route of a RIB.
 *
 * @param protocol the name of the source's identity, without its module: "direct", "static", "file"
 * @param instance the name of the source among those of its protocol
 * @param nextHops as the source gave them
 * @param inUse the next hops that carry traffic when the route is active; empty if it is special or unreachable
 * @param tags the distinct non-zero tags of the next hops in use, or of all if none is
 */
public record RouteState(
        Prefix prefix,
        String protocol,
        String instance,
        int preference,
        OptionalLong metric,
        boolean active,
        Instant lastUpdated,
        NextHops nextHops,
        List<Hop> inUse,
        List<Long> tags,
        OptionalLong applicationTag) {

    /**
     * A next hop in use.
     *
     * @param via where it leads: several places if it resolves over an ECMP route, none if over a special one
     * @param repair where its traffic goes if it fails
     */
    public record Hop(NextHop hop, List<Via> via, @Nullable Repair repair) {}

    /**
     * An interface and the neighbour on it.
     *
     * @param address null where the destination itself is on the link
     */
    public record Via(String outgoingInterface, @Nullable IpAddress address) {}

    /**
     * A repair path.
     *
     * @param metric the preference of the next hop that gives it
     */
    public record Repair(Via via, long metric) {}
}
