package io.ribway.control.config;

import io.ribway.fib.ip.IpAddress;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * An interface, an address, or both. An address alone is looked up in the route's RIB.
 *
 * @param preference lower is better (RFC 9403)
 * @param tag 0 for none
 * @param bfd null unless the next hop is watched by BFD, for which it needs an address on a link
 */
public record NextHop(
        @Nullable String outgoingInterface,
        @Nullable IpAddress address,
        long preference,
        long tag,
        OptionalLong applicationTag,
        @Nullable BfdConfig bfd) {
    public static final long DEFAULT_PREFERENCE = 1;

    public NextHop {
        if (outgoingInterface == null && address == null) {
            throw new IllegalArgumentException("a next hop needs an interface or an address");
        }
    }

    /** A next hop without tags and BFD. */
    public static NextHop of(@Nullable String outgoingInterface, @Nullable IpAddress address, long preference) {
        return new NextHop(outgoingInterface, address, preference, 0, OptionalLong.empty(), null);
    }

    public NextHop withBfd(@Nullable BfdConfig session) {
        return new NextHop(outgoingInterface, address, preference, tag, applicationTag, session);
    }
}
