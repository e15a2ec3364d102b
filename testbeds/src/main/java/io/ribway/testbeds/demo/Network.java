package io.ribway.testbeds.demo;

import static java.util.Objects.requireNonNull;

import io.ribway.cli.show.PacketCounts;
import io.ribway.fib.ip.IpAddress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** A PC, a server and its standby, with a running router between them. */
interface Network {
    IpAddress PC_IPV4 = IpAddress.parse("198.51.100.10");
    IpAddress LAN_IPV4 = IpAddress.parse("198.51.100.1");
    IpAddress LAN_IPV6 = IpAddress.parse("2001:db8:1::1");
    IpAddress WAN_IPV4 = IpAddress.parse("203.0.113.1");
    IpAddress WAN_IPV6 = IpAddress.parse("2001:db8:2::1");
    IpAddress SERVER_IPV4 = IpAddress.parse("203.0.113.80");
    IpAddress SERVER_IPV6 = IpAddress.parse("2001:db8:2::80");
    IpAddress SPARE_IPV4 = IpAddress.parse("198.18.0.1");
    IpAddress STANDBY_IPV4 = IpAddress.parse("198.18.0.80");

    /** Both the server and the standby answer here. */
    IpAddress SERVICE = IpAddress.parse("192.0.2.80");

    int PINGS = 3;

    /** The length of a failover's stream on either side of the fault, at least. */
    int STREAM = 50;

    int STREAM_INTERVAL_MS = 10;

    /** What was done on the PC, what came of it, and whether that is what should have. */
    record Step(String action, String output, boolean succeeded) {}

    /** How many echo requests the PC sent, how many replies it got, and how many requests reached each host. */
    record Failover(long sent, long answered, long atServer, long atStandby) {}

    /** The router's configuration. */
    static String configuration() throws IOException {
        try (InputStream in = requireNonNull(Network.class.getResourceAsStream("router.json"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    /** Has the PC take its IPv6 address and default route from a router advertisement. */
    Step autoconfigure();

    Step ping(IpAddress destination);

    /** Succeeds if the hops are {@code router} and then {@code destination}. */
    Step traceroute(IpAddress router, IpAddress destination);

    PacketCounts counts();

    /** Pings the service in a stream, in the middle of which the server's link loses its carrier. */
    Failover pullCable();
}
