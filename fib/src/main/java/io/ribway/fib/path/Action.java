package io.ribway.fib.path;

import java.util.Objects;

/**
 * All that a worker needs from an adjacency, packed into one word so that it changes atomically.
 *
 * <pre>
 * 63                  16 15         4 3    0
 * | the neighbour's MAC |  interface | kind |
 * </pre>
 */
public final class Action {
    /** No prefix matched. */
    public static final int NO_ROUTE = 0;

    /** Discard silently. */
    public static final int BLACKHOLE = 1;

    /** Discard, and tell the sender that the destination is unreachable. */
    public static final int UNREACHABLE = 2;

    /** Discard, and tell the sender that the destination is prohibited. */
    public static final int PROHIBIT = 3;

    /** The packet is for the router. */
    public static final int RECEIVE = 4;

    /** The destination is the broadcast address of an attached subnet. */
    public static final int BROADCAST = 5;

    /** Send to the neighbour. */
    public static final int FORWARD = 6;

    /** Send to the neighbour, and {@linkplain Adjacencies#markUsed mark it used}: its entry is stale. */
    public static final int FORWARD_STALE = 7;

    /** The neighbour's MAC is not known yet. */
    public static final int UNRESOLVED = 8;

    /** The neighbour has stopped answering. */
    public static final int FAILED = 9;

    /** The destination is on the interface's link: {@linkplain Adjacencies#find find} its own adjacency. */
    public static final int ATTACHED = 10;

    /** The router holds this address on the link. */
    public static final int OWN = 11;

    /** The router holds this address on the link, and other routers may too. */
    public static final int OWN_ANYCAST = 12;

    /** The largest interface number. */
    public static final int MAX_INTERFACE = 0xfff;

    private Action() {}

    public static long of(int kind, int interfaceIndex, long mac) {
        Objects.checkIndex(interfaceIndex, MAX_INTERFACE + 1);
        return (mac << 16) | ((long) interfaceIndex << 4) | kind;
    }

    public static int kind(long action) {
        return (int) action & 0xf;
    }

    public static int interfaceIndex(long action) {
        return ((int) action >>> 4) & MAX_INTERFACE;
    }

    public static long mac(long action) {
        return action >>> 16;
    }

    public static boolean isOwn(long action) {
        return kind(action) == OWN || kind(action) == OWN_ANYCAST;
    }
}
