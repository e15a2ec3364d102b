package io.ribway.control.state;

import io.ribway.control.config.InterfaceAddress;
import io.ribway.control.config.InterfaceConfig;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One interface as it is now (RFC 8343, RFC 8344).
 *
 * @param index from 1, and the same as long as the interface exists
 * @param port how the device is driven; empty for a loopback
 * @param mac null for a loopback
 * @param speed in bits per second, or 0 if unknown
 * @param created when the counters started
 * @param ip the families that are enabled
 */
public record InterfaceState(
        InterfaceConfig config,
        int index,
        OperStatus status,
        Instant lastChange,
        String port,
        @Nullable MacAddress mac,
        long speed,
        Instant created,
        Counters counters,
        Map<Family, Ip> ip) {

    /** The values of {@code oper-status} that occur. */
    public enum OperStatus {
        UP,
        DOWN,
        LOWER_LAYER_DOWN
    }

    /** The statistics of RFC 8343. Octets count whole frames without the frame check sequence. */
    public record Counters(
            long inOctets,
            long inUnicast,
            long inBroadcast,
            long inMulticast,
            long inDiscards,
            long inErrors,
            long inUnknownProtocols,
            long outOctets,
            long outUnicast,
            long outBroadcast,
            long outMulticast,
            long outDiscards) {}

    /** One family on an interface. */
    public record Ip(int mtu, List<Address> addresses, List<Neighbor> neighbors) {}

    /**
     * An address of the router.
     *
     * @param derived made from the link-layer address rather than configured
     */
    public record Address(InterfaceAddress address, boolean derived, AddressStatus status) {}

    /** How far an address has come through duplicate address detection (RFC 4862). */
    public enum AddressStatus {
        /** The interface is not up. */
        INACCESSIBLE,
        TENTATIVE,
        PREFERRED,
        DUPLICATE
    }

    /**
     * An ARP or neighbour cache entry.
     *
     * @param mac null while incomplete or failed
     */
    public record Neighbor(IpAddress address, @Nullable MacAddress mac, Reachability state, boolean router) {}

    /** The states of RFC 4861 section 7.3.2, which serve ARP as well, and two more. */
    public enum Reachability {
        INCOMPLETE,
        REACHABLE,
        STALE,
        DELAY,
        PROBE,
        /** A next hop that did not answer. The next packet for it starts over. */
        FAILED,
        /** Configured: it never ages, and nothing heard on the link changes it. */
        STATIC
    }
}
