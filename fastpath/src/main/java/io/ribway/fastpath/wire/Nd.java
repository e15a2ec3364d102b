package io.ribway.fastpath.wire;

/** The ICMPv6 messages of Neighbor Discovery (RFC 4861 section 4). */
public final class Nd {
    public static final int TYPE = 0;
    public static final int CODE = 1;
    public static final int CHECKSUM = 2;
    public static final int FLAGS = 4;
    public static final int TARGET = 8;

    /** Where the options of a router solicitation start. */
    public static final int ROUTER_SOLICITATION_OPTIONS = 8;

    /** Where the options of a neighbour solicitation or advertisement start. */
    public static final int NEIGHBOR_OPTIONS = 24;

    public static final int ROUTER_SOLICITATION = 133;
    public static final int ROUTER_ADVERTISEMENT = 134;
    public static final int NEIGHBOR_SOLICITATION = 135;
    public static final int NEIGHBOR_ADVERTISEMENT = 136;
    public static final int REDIRECT = 137;

    public static final int FLAG_ROUTER = 0x8000_0000;
    public static final int FLAG_SOLICITED = 0x4000_0000;
    public static final int FLAG_OVERRIDE = 0x2000_0000;

    public static final int OPTION_SOURCE_MAC = 1;
    public static final int OPTION_TARGET_MAC = 2;
    public static final int OPTION_PREFIX = 3;
    public static final int OPTION_MTU = 5;

    /** Options are measured in units of this many bytes; one with a MAC address takes one unit. */
    public static final int OPTION_UNIT = 8;

    /** Proves that no router has forwarded a message. */
    public static final int HOP_LIMIT = 255;

    private Nd() {}
}
