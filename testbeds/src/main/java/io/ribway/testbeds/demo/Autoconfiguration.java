package io.ribway.testbeds.demo;

import io.ribway.control.packet.IpPacket;
import io.ribway.fastpath.wire.Ipv6;
import io.ribway.fastpath.wire.Nd;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.ip.Prefix;
import java.util.Optional;

/** What a host makes of a router advertisement (RFC 4861 section 6.3.4, RFC 4862 section 5.5.3). */
record Autoconfiguration(IpAddress router, int routerLifetimeS, IpAddress address, long validLifetimeS) {
    private static final int ROUTER_LIFETIME = Ipv6.HEADER + 6;
    private static final int OPTIONS = Ipv6.HEADER + 16;

    private static final int PREFIX_OPTION_BYTES = 32;
    private static final int PREFIX_LENGTH = 2;
    private static final int PREFIX_FLAGS = 3;
    private static final int VALID_LIFETIME = 4;
    private static final int PREFIX = 16;
    private static final int AUTONOMOUS = 0x40;
    private static final int IDENTIFIER_BITS = 64;

    /** Empty unless the advertisement offers both a default route and a prefix to form an address in. */
    static Optional<Autoconfiguration> from(IpPacket advertisement, MacAddress mac) {
        int routerLifetimeS = advertisement.get16(ROUTER_LIFETIME);
        if (advertisement.get8(Ipv6.HOP_LIMIT) != Nd.HOP_LIMIT
                || !advertisement.source().isLinkLocal()
                || routerLifetimeS == 0) {
            return Optional.empty();
        }
        int option = OPTIONS;
        while (option + PREFIX_OPTION_BYTES <= advertisement.length() && advertisement.get8(option + 1) > 0) {
            long validS = Integer.toUnsignedLong(advertisement.get32(option + VALID_LIFETIME));
            if (advertisement.get8(option) == Nd.OPTION_PREFIX
                    && advertisement.get8(option + PREFIX_LENGTH) == IDENTIFIER_BITS
                    && (advertisement.get8(option + PREFIX_FLAGS) & AUTONOMOUS) != 0
                    && validS > 0) {
                IpAddress address = address(advertisement.address(option + PREFIX), mac);
                return Optional.of(new Autoconfiguration(advertisement.source(), routerLifetimeS, address, validS));
            }
            option += advertisement.get8(option + 1) * Nd.OPTION_UNIT;
        }
        return Optional.empty();
    }

    /** A prefix followed by the modified EUI-64 identifier of RFC 4291 appendix A. */
    static IpAddress address(IpAddress prefix, MacAddress mac) {
        long identifier = ((mac.bits() >>> 24) << 40) | (0xfffeL << 24) | (mac.bits() & 0xff_ffff);
        return IpAddress.ipv6(prefix.high(), identifier ^ (1L << 57));
    }

    String describe() {
        return "advertisement from %s: router for %d s, prefix %s valid for %d s\naddress %s, default route via %s"
                .formatted(
                        router, routerLifetimeS, Prefix.of(address, IDENTIFIER_BITS), validLifetimeS, address, router);
    }
}
