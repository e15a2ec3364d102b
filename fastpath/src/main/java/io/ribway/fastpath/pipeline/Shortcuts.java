package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fib.ip.Family;
import io.ribway.fib.path.Action;
import io.ribway.fib.path.Adjacencies;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.agrona.UnsafeApi;

/**
 * A worker's cache of what a plain packet needs of its adjacency and its egress interface, in the form in which it
 * needs it. Any change to an adjacency or an interface clears all shortcuts. Whether a path lives is no part of one.
 *
 * <pre>
 * | outbox (8) | adjacency (4) | label (4) | longest frame: IPv4 (2), IPv6 (2) | both MACs (12) |
 * </pre>
 */
final class Shortcuts {
    private static final int COUNT = 1024;
    private static final int BYTES = 32;

    private static final long OUTBOX = 0;
    private static final long ADJACENCY = 8;
    private static final long LABEL = 12;
    private static final long LONGEST_IPV4 = 16;
    private static final long LONGEST_IPV6 = 18;
    private static final long MACS = 20;

    private final Adjacencies adjacencies;
    private final InterfaceTable interfaces;
    private final Outboxes outboxes;

    /** Zeroes are the shortcut of no adjacency, which takes no packet. */
    private final MemorySegment memory = Arena.ofAuto().allocate((long) COUNT * BYTES, BYTES);

    private final long base = memory.address();
    private long changesSeen;

    Shortcuts(Context context) {
        adjacencies = context.fib().adjacencies();
        interfaces = context.interfaces();
        outboxes = context.outboxes();
    }

    /** To be called after a batch's adjacencies are chosen, since the number of one may have had another use. */
    void noticeChanges() {
        long changes = adjacencies.changes() + interfaces.changes();
        if (changes != changesSeen) {
            changesSeen = changes;
            memory.fill((byte) 0);
        }
    }

    /** The one place that an adjacency's shortcut can have. */
    long placeOf(int adjacency) {
        return base + (long) (adjacency & (COUNT - 1)) * BYTES;
    }

    static boolean holds(long place, int adjacency) {
        return UnsafeApi.getInt(place + ADJACENCY) == adjacency;
    }

    /** Makes an adjacency's shortcut, and returns whether that was missing. */
    boolean learn(int adjacency) {
        long place = placeOf(adjacency);
        if (holds(place, adjacency)) {
            return false;
        }
        long action = adjacencies.action(adjacency);
        int egress = Action.interfaceIndex(action);
        boolean resolved = Action.kind(action) == Action.FORWARD;
        UnsafeApi.putLong(place + OUTBOX, outboxes.of(interfaces.port(egress)));
        UnsafeApi.putInt(place + ADJACENCY, adjacency);
        UnsafeApi.putInt(place + LABEL, Outboxes.label(egress, interfaces.vlan(egress)));
        UnsafeApi.putChar(place + LONGEST_IPV4, resolved ? longestFrameOn(egress, Family.IPV4) : 0);
        UnsafeApi.putChar(place + LONGEST_IPV6, resolved ? longestFrameOn(egress, Family.IPV6) : 0);
        Ethernet.putAddresses(place + MACS, Action.mac(action), interfaces.mac(egress));
        return true;
    }

    /** Less than any packet's frame if the adjacency is not a resolved neighbour to which the family simply passes. */
    static int longestFrame(long shortcut, Family family) {
        return UnsafeApi.getChar(shortcut + (family == Family.IPV4 ? LONGEST_IPV4 : LONGEST_IPV6));
    }

    static long outbox(long shortcut) {
        return UnsafeApi.getLong(shortcut + OUTBOX);
    }

    static int label(long shortcut) {
        return UnsafeApi.getInt(shortcut + LABEL);
    }

    static void putAddresses(long shortcut, long frame) {
        UnsafeApi.putLong(frame, UnsafeApi.getLong(shortcut + MACS));
        UnsafeApi.putInt(frame + Long.BYTES, UnsafeApi.getInt(shortcut + MACS + Long.BYTES));
    }

    private char longestFrameOn(int egress, Family family) {
        boolean passes = interfaces.has(egress, InterfaceTable.forwardingFlag(family))
                && !interfaces.has(egress, InterfaceTable.redirectsFlag(family));
        return passes ? (char) Math.min(Ethernet.HEADER + interfaces.mtu(egress, family), Character.MAX_VALUE) : 0;
    }
}
