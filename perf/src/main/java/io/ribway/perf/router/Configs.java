package io.ribway.perf.router;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.perf.traffic.Link;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** RFC 7951 documents for the router under test. */
public final class Configs {
    /** The next hop of every static route. */
    public static final IpAddress GATEWAY = Link.ETH0.neighbour(Family.IPV4);

    private Configs() {}

    /** Both links, with static neighbours, and these static IPv4 routes. */
    public static String router(List<Prefix> routes) {
        return document(Configs::ethernet, routes);
    }

    /** As {@link #router}, but the links are loopbacks, which need no device. */
    static String routerWithoutPorts(List<Prefix> routes) {
        return document(Configs::loopback, routes);
    }

    /** For {@code apply --merge}. */
    public static String oneMoreRoute(Prefix prefix) {
        return "{" + routing(List.of(prefix)) + "}";
    }

    private static String document(Function<Link, String> anInterface, List<Prefix> routes) {
        String interfaces = Stream.of(Link.values()).map(anInterface).collect(Collectors.joining(","));
        return """
                {"ietf-interfaces:interfaces": {"interface": [%s]}, %s}
                """.formatted(interfaces, routing(routes));
    }

    private static String ethernet(Link link) {
        return """
                {"name": "%s", "type": "iana-if-type:ethernetCsmacd", "ietf-ip:ipv4": %s, "ietf-ip:ipv6": %s}
                """.formatted(link.interfaceName(), ip(link, Family.IPV4), ip(link, Family.IPV6));
    }

    private static String loopback(Link link) {
        return """
                {"name": "%s", "type": "iana-if-type:softwareLoopback", "ietf-ip:ipv4": {%s}, "ietf-ip:ipv6": {%s}}
                """.formatted(link.interfaceName(), address(link, Family.IPV4), address(link, Family.IPV6));
    }

    private static String ip(Link link, Family family) {
        return """
                {"forwarding": true, %s, "neighbor": [{"ip": "%s", "link-layer-address": "%s"}]}
                """.formatted(address(link, family), link.neighbour(family), link.neighbourMac());
    }

    private static String address(Link link, Family family) {
        return """
                "address": [{"ip": "%s", "prefix-length": %s}]
                """.formatted(link.own(family), link.subnet(family).length());
    }

    private static String routing(List<Prefix> routes) {
        return """
                "ietf-routing:routing": {"control-plane-protocols": {"control-plane-protocol": [
                  {"type": "ietf-routing:static", "name": "bench",
                   "static-routes": {"ietf-ipv4-unicast-routing:ipv4": {"route": [%s]}}}]}}
                """.formatted(routes.stream().map(Configs::route).collect(Collectors.joining(",")));
    }

    private static String route(Prefix prefix) {
        return """
                {"destination-prefix": "%s", "next-hop": {"next-hop-address": "%s"}}
                """.formatted(prefix, GATEWAY);
    }
}
