package io.ribway.perf.router;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.perf.traffic.Link;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** RFC 7951 documents for the router under test. */
public final class Configs {
    private static final String DOCUMENT = """
            {"ietf-interfaces:interfaces": {"interface": [%s]}, %s}
            """;
    private static final String INTERFACE = """
            {"name": "%s", "type": "iana-if-type:ethernetCsmacd", "ietf-ip:ipv4": %s, "ietf-ip:ipv6": %s}
            """;
    private static final String IP = """
            {"forwarding": true,
             "address": [{"ip": "%s", "prefix-length": %s}],
             "neighbor": [{"ip": "%s", "link-layer-address": "%s"}]}
            """;
    private static final String ROUTING = """
            "ietf-routing:routing": {"control-plane-protocols": {"control-plane-protocol": [
              {"type": "ietf-routing:static", "name": "bench",
               "static-routes": {"ietf-ipv4-unicast-routing:ipv4": {"route": [%s]}}}]}}
            """;
    private static final String ROUTE = """
            {"destination-prefix": "%s", "next-hop": {"next-hop-address": "%s"}}
            """;

    /** The next hop of every static route. */
    public static final IpAddress GATEWAY = Link.ETH0.neighbour(Family.IPV4);

    private Configs() {}

    /** Both links, with static neighbours, and these static IPv4 routes. */
    public static String router(List<Prefix> routes) {
        String interfaces = Stream.of(Link.values())
                .map(link ->
                        String.format(INTERFACE, link.interfaceName(), ip(link, Family.IPV4), ip(link, Family.IPV6)))
                .collect(Collectors.joining(","));
        return String.format(DOCUMENT, interfaces, routing(routes));
    }

    /** For {@code apply --merge}. */
    public static String oneMoreRoute(Prefix prefix) {
        return "{" + routing(List.of(prefix)) + "}";
    }

    private static String ip(Link link, Family family) {
        return String.format(
                IP, link.own(family), link.subnet(family).length(), link.neighbour(family), link.neighbourMac());
    }

    private static String routing(List<Prefix> routes) {
        return String.format(
                ROUTING,
                routes.stream()
                        .map(prefix -> String.format(ROUTE, prefix, GATEWAY))
                        .collect(Collectors.joining(",")));
    }
}
