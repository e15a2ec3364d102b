package io.ribway.perf.traffic;

import static java.util.Objects.requireNonNull;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.ip.Prefix;
import java.util.Map;
import java.util.stream.Stream;

/** The two Ethernet links of the router under test, each with one neighbour. The ordinal is DPDK's port number. */
public enum Link {
    ETH0("192.0.2.", "2001:db8:0:a::"),
    ETH1("198.51.100.", "2001:db8:0:b::");

    private static final int IPV4_LENGTH = 24;
    private static final int IPV6_LENGTH = 64;

    private final Map<Family, IpAddress> own;
    private final Map<Family, IpAddress> neighbour;

    Link(String ipv4, String ipv6) {
        own = Map.of(Family.IPV4, IpAddress.parse(ipv4 + 1), Family.IPV6, IpAddress.parse(ipv6 + 1));
        neighbour = Map.of(Family.IPV4, IpAddress.parse(ipv4 + 2), Family.IPV6, IpAddress.parse(ipv6 + 2));
    }

    /** Whether the router would take the address for one on a link of its own, whatever the table says. */
    static boolean isOnLink(IpAddress address) {
        return Stream.of(values())
                .anyMatch(link -> link.subnet(address.family()).contains(address));
    }

    public String interfaceName() {
        return "eth" + ordinal();
    }

    public IpAddress own(Family family) {
        return requireNonNull(own.get(family));
    }

    public IpAddress neighbour(Family family) {
        return requireNonNull(neighbour.get(family));
    }

    public Prefix subnet(Family family) {
        return Prefix.of(own(family), family == Family.IPV4 ? IPV4_LENGTH : IPV6_LENGTH);
    }

    /** The address that {@code net_pcap} gives its devices: 02, "pcap" and a serial number. */
    public MacAddress ownMac() {
        return new MacAddress(0x02_7063_6170_00L + ordinal());
    }

    /** The address to which l3fwd sends by default. */
    public MacAddress neighbourMac() {
        return new MacAddress(0x02_0000_0000_00L + ordinal());
    }
}
