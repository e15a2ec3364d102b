package io.ribway.fastpath.wire;

/** The IPv6 header (RFC 8200). */
public final class Ipv6 {
    public static final int VERSION = 0;
    public static final int PAYLOAD_LENGTH = 4;
    public static final int NEXT_HEADER = 6;
    public static final int HOP_LIMIT = 7;
    public static final int SOURCE = 8;
    public static final int DESTINATION = 24;
    public static final int HEADER = 40;

    /** The first word of a header without a traffic class or flow label. */
    public static final int PLAIN = 0x6000_0000;

    public static final int FLOW_LABEL_MASK = 0xf_ffff;
    public static final int MIN_MTU = 1280;

    /** Every extension header is at least this long, and most count their length in this unit. */
    public static final int EXTENSION_UNIT = 8;

    /** The high half of the link's well-known multicast groups, ff02::/64. */
    public static final long LINK_MULTICAST = 0xff02L << 48;

    /** The high half of the link-local addresses in use, fe80::/64. */
    public static final long LINK_LOCAL = 0xfe80L << 48;

    /** The low half of ff02::1. */
    public static final long ALL_NODES = 1;

    private Ipv6() {}

    /** The length of a hop-by-hop or destination options header. */
    public static int optionsLength(long header) {
        return (Memory.get8(header + 1) + 1) * EXTENSION_UNIT;
    }

    public static boolean isMulticast(long high) {
        return high >>> 56 == 0xff;
    }

    public static boolean isLinkLocal(long high) {
        return high >>> 54 == 0xfe80 >>> 6;
    }

    /** The low half of the solicited-node group of an address with this low half (RFC 4291 section 2.7.1). */
    public static long solicitedNode(long low) {
        return 0x1_ff00_0000L | (low & 0xff_ffff);
    }

    /** The sum over the pseudo-header of an upper-layer message (RFC 8200 section 8.1). */
    public static long pseudoHeaderSum(long ip, int protocol, int length) {
        return Checksum.sum(ip + SOURCE, HEADER - SOURCE) + protocol + length;
    }
}
