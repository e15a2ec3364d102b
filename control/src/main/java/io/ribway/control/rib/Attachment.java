package io.ribway.control.rib;

import io.ribway.control.state.RouteState;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.util.Map;
import java.util.Set;

/**
 * All that one RIB knows of the interfaces bound to it.
 *
 * @param links the health of each
 * @param subnets the interface of each configured subnet, up or not
 * @param own the router's addresses, but for the next
 * @param linkLocals the router's IPv6 link-local addresses, which mean something on their link alone
 * @param broadcasts the broadcast addresses of the subnets that are up
 */
public record Attachment(
        Map<String, Health> links,
        Map<Prefix, String> subnets,
        Set<IpAddress> own,
        Set<RouteState.Via> linkLocals,
        Set<IpAddress> broadcasts) {
    static final Attachment NONE = new Attachment(Map.of(), Map.of(), Set.of(), Set.of(), Set.of());
}
