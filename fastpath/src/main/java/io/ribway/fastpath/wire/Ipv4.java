package io.ribway.fastpath.wire;

/** The IPv4 header (RFC 791). */
public final class Ipv4 {
    public static final int VERSION_AND_LENGTH = 0;
    public static final int TOTAL_LENGTH = 2;
    public static final int IDENTIFICATION = 4;
    public static final int FRAGMENT = 6;
    public static final int TTL = 8;
    public static final int PROTOCOL = 9;
    public static final int CHECKSUM = 10;
    public static final int SOURCE = 12;
    public static final int DESTINATION = 16;
    public static final int HEADER = 20;

    /** The first byte of a header without options. */
    public static final int PLAIN = 0x45;

    public static final int DONT_FRAGMENT = 0x4000;
    public static final int MORE_FRAGMENTS = 0x2000;
    public static final int OFFSET_MASK = 0x1fff;
    public static final int MAX_LENGTH = 0xffff;

    /** The type of service, or IPv6 traffic class, of what routers tell each other: DSCP CS6 (RFC 4594 section 3.2). */
    public static final int NETWORK_CONTROL = 0xc0;

    private Ipv4() {}

    public static int headerLength(long ip) {
        return (Memory.get8(ip + VERSION_AND_LENGTH) & 0xf) * Integer.BYTES;
    }

    /** Whether the checksum of a header without options is right. */
    public static boolean hasPlainChecksum(long ip) {
        long sum = Memory.getLittle32(ip) + Memory.getLittle32(ip + IDENTIFICATION) + Memory.getLittle32(ip + TTL);
        sum += Memory.getLittle32(ip + SOURCE) + Memory.getLittle32(ip + DESTINATION);
        return Checksum.fold(sum) == Checksum.VALID;
    }

    /** RFC 1624: one less in the TTL is one more in the checksum's first byte, with the carry around, and no 0xffff. */
    public static void decrementTtl(long ip, int ttl) {
        int checksum = Memory.getLittle16(ip + CHECKSUM) + 1;
        Memory.put8(ip + TTL, ttl - 1);
        Memory.putLittle16(ip + CHECKSUM, checksum + ((checksum + 1) >>> Short.SIZE));
    }

    public static boolean isFragment(long ip) {
        return (Memory.get16(ip + FRAGMENT) & (MORE_FRAGMENTS | OFFSET_MASK)) != 0;
    }

    /** The sum over the pseudo-header of a TCP or UDP message. */
    public static long pseudoHeaderSum(long ip, int protocol, int length) {
        return Checksum.sum(ip + SOURCE, HEADER - SOURCE) + protocol + length;
    }

    /** An address as {@link io.ribway.fib.ip.IpAddress#high} holds it. */
    public static long high(long field) {
        return (long) Memory.get32(field) << Integer.SIZE;
    }
}
