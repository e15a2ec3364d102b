package io.ribway.fastpath.wire;

/** An ARP message for IPv4 over Ethernet (RFC 826). */
public final class Arp {
    public static final int OPERATION = 6;
    public static final int SENDER_MAC = 8;
    public static final int SENDER_ADDRESS = 14;
    public static final int TARGET_MAC = 18;
    public static final int TARGET_ADDRESS = 24;
    public static final int LENGTH = 28;

    /** The first six bytes: the hardware type, the protocol type and the lengths of their addresses. */
    public static final long ETHERNET_AND_IPV4 = 0x0001_0800_0604L;

    public static final int REQUEST = 1;
    public static final int REPLY = 2;

    private Arp() {}
}
