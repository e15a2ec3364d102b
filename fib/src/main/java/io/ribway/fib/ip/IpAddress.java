package io.ribway.fib.ip;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * An address of either family, left-aligned in 128 bits: an IPv4 address is the upper half of {@code high}. One set of
 * prefix arithmetic then serves both families.
 */
public record IpAddress(Family family, long high, long low) implements Comparable<IpAddress> {
    public IpAddress {
        if (family == Family.IPV4 && ((int) high != 0 || low != 0)) {
            throw new IllegalArgumentException("an IPv4 address has only 32 bits");
        }
    }

    public static IpAddress ipv4(int bits) {
        return new IpAddress(Family.IPV4, (long) bits << Integer.SIZE, 0);
    }

    public static IpAddress ipv6(long high, long low) {
        return new IpAddress(Family.IPV6, high, low);
    }

    public static IpAddress unspecified(Family family) {
        return new IpAddress(family, 0, 0);
    }

    /**
     * Reads a literal address. It never asks a name server.
     *
     * @throws IllegalArgumentException with a message fit for a user
     */
    public static IpAddress parse(String text) {
        return AddressText.parse(text);
    }

    /** Reads an address in network byte order at {@code offset}. */
    public static IpAddress read(Family family, ByteBuffer from, int offset) {
        return family == Family.IPV4
                ? ipv4(from.getInt(offset))
                : ipv6(from.getLong(offset), from.getLong(offset + Long.BYTES));
    }

    /** The address in network byte order. */
    public byte[] toBytes() {
        byte[] all = ByteBuffer.allocate(16).putLong(high).putLong(low).array();
        return Arrays.copyOf(all, family.bytes());
    }

    /** The 32 bits of an IPv4 address. */
    public int ipv4Bits() {
        return (int) (high >>> Integer.SIZE);
    }

    public boolean isUnspecified() {
        return high == 0 && low == 0;
    }

    public boolean isLoopback() {
        return family == Family.IPV4 ? high >>> 56 == 127 : high == 0 && low == 1;
    }

    public boolean isMulticast() {
        return family == Family.IPV4 ? high >>> 60 == 0xe : high >>> 56 == 0xff;
    }

    /** Whether this is in 169.254.0.0/16 or fe80::/10. */
    public boolean isLinkLocal() {
        return family == Family.IPV4 ? high >>> 48 == 0xa9fe : high >>> 54 == 0xfe80 >>> 6;
    }

    /** Whether a single node on a link can hold this address (RFC 1812 section 5.3.7, RFC 4291 section 2.5). */
    public boolean isUnicast() {
        boolean reserved = family == Family.IPV4 && (high >>> 56 == 0 || high >>> 60 == 0xf);
        return !reserved && !isUnspecified() && !isLoopback() && !isMulticast();
    }

    /** IPv4 sorts before IPv6, and each family by value. */
    @Override
    public int compareTo(IpAddress other) {
        if (family != other.family) {
            return family.compareTo(other.family);
        }
        return high != other.high ? Long.compareUnsigned(high, other.high) : Long.compareUnsigned(low, other.low);
    }

    /** Dotted decimal, or the canonical form of RFC 5952. */
    @Override
    public String toString() {
        return AddressText.format(this);
    }
}
