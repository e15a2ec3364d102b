package io.ribway.control.link;

import io.ribway.control.config.InterfaceAddress;
import io.ribway.control.config.InterfaceConfig;
import io.ribway.control.config.IpConfig;
import io.ribway.control.state.InterfaceState.AddressStatus;
import io.ribway.control.time.Timers;
import io.ribway.fastpath.wire.Ipv6;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.path.Adjacencies;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An address of the router on one link. */
final class OwnAddress {
    private static final long UNIVERSAL_BIT = 1L << 57;

    /** Where an address comes from. */
    enum Kind {
        CONFIGURED,
        /** The link-local address made from the MAC address, where none is configured. */
        DERIVED,
        /** The Subnet-Router address of RFC 4291 section 2.6.1. */
        ANYCAST
    }

    InterfaceAddress address;
    final Kind kind;
    AddressStatus status = AddressStatus.INACCESSIBLE;

    /** What lets the workers answer for the address, while it is preferred. */
    int adjacency = Adjacencies.NONE;

    long probesLeft;
    Timers.@Nullable Timer timer;

    OwnAddress(InterfaceAddress address, Kind kind) {
        this.address = address;
        this.kind = kind;
    }

    /** The addresses that an interface has by its configuration; a loopback has no {@code mac}. */
    static Map<IpAddress, OwnAddress> allOf(InterfaceConfig config, @Nullable MacAddress mac) {
        Map<IpAddress, OwnAddress> all = new LinkedHashMap<>();
        for (Family family : Family.values()) {
            IpConfig ip = config.ip().get(family);
            for (InterfaceAddress address : ip == null ? List.<InterfaceAddress>of() : ip.addresses()) {
                all.put(address.address(), new OwnAddress(address, Kind.CONFIGURED));
            }
        }
        IpConfig ipv6 = config.ip().get(Family.IPV6);
        if (ipv6 == null || mac == null) {
            return all;
        }
        if (ipv6.addresses().stream().noneMatch(each -> each.address().isLinkLocal())) {
            IpAddress linkLocal = linkLocalOf(mac);
            all.put(linkLocal, new OwnAddress(new InterfaceAddress(linkLocal, 64), Kind.DERIVED));
        }
        for (InterfaceAddress each : ipv6.addresses()) {
            // RFC 6164: a /127 has no anycast address.
            IpAddress anycast = each.subnet().first();
            if (ipv6.forwarding() && each.prefixLength() < 127 && anycast.isUnicast() && !anycast.isLinkLocal()) {
                all.putIfAbsent(
                        anycast, new OwnAddress(new InterfaceAddress(anycast, each.prefixLength()), Kind.ANYCAST));
            }
        }
        return all;
    }

    /** The modified EUI-64 of RFC 4291 Appendix A. */
    private static IpAddress linkLocalOf(MacAddress mac) {
        long eui64 = ((mac.bits() >>> 24) << 40) | (0xfffeL << 24) | (mac.bits() & 0xff_ffff);
        return IpAddress.ipv6(Ipv6.LINK_LOCAL, eui64 ^ UNIVERSAL_BIT);
    }
}
