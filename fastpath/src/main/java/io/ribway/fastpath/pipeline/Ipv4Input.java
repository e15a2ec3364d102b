package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.shared.Counters;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.InterfaceCounter;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.shared.Punt;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fastpath.wire.Checksum;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Ipv4;
import io.ribway.fastpath.wire.Memory;
import io.ribway.fib.ip.Family;
import io.ribway.fib.path.Action;
import io.ribway.fib.path.Groups;
import io.ribway.fib.table.Ipv4BulkLookup;
import io.ribway.fib.table.Ipv4Table;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Checks IPv4 headers in the order of RFC 1812, and looks up the destinations of those that pass. */
final class Ipv4Input {
    private static final int LINK_LOCAL = 0xa9fe;

    /** The Ethernet type, and the byte after it in a header without options, as a little-endian load finds them. */
    private static final int PLAIN_TYPE = Integer.reverseBytes((Ethernet.TYPE_IPV4 << Byte.SIZE) | Ipv4.PLAIN);

    /** The first octets whose every address is an ordinary one: not 0, 127, 169, or 224 and above. */
    private static final boolean[] ORDINARY = new boolean[256];

    static {
        Arrays.fill(ORDINARY, 1, 224, true);
        ORDINARY[127] = false;
        ORDINARY[LINK_LOCAL >>> 8] = false;
    }

    final Batch batch = new Batch();

    private final int[] destinations = new int[Frames.CAPACITY];
    private final Burst burst;
    private final InterfaceTable interfaces;
    private final Ipv4Table tables;
    private final Ipv4BulkLookup bulk;
    private final Groups groups;
    private final Counters counters;
    private final Exits exits;
    private final LocalInput local;
    private final HostInput host;

    Ipv4Input(Context context, LocalInput local, HostInput host) {
        burst = context.burst();
        interfaces = context.interfaces();
        tables = context.fib().ipv4();
        bulk = tables.newBulkLookup(destinations, Tables.PREFETCHERS);
        groups = context.fib().groups();
        counters = context.counters();
        exits = context.exits();
        this.local = local;
        this.host = host;
    }

    /**
     * Takes untagged frames for this station while they hold plainly good packets, and returns the slot of the first
     * other one.
     */
    int takePlain(int from, int to, int ingress) {
        // The JIT makes a loop of each call. The first has less to do, and leaves the frames as their port knows them.
        int next = takeRun(from, to, ingress, false);
        return next < to ? takeRun(next, to, ingress, true) : next;
    }

    /** The loop calls nothing, so that its variables stay in registers. */
    private int takeRun(int from, int to, int ingress, boolean padded) {
        Frames frames = burst.frames;
        long station = Ethernet.station(interfaces.mac(ingress));
        int end = interfaces.has(ingress, InterfaceTable.enabledFlag(Family.IPV4)) ? to : from;
        int skipped = from - batch.count;
        int octets = 0;
        int i = batch.count;
        for (; i < end - skipped; i++) {
            int slot = i + skipped;
            long frame = frames.address(slot);
            long ip = frame + Ethernet.HEADER;
            int available = frames.length(slot);
            if (available < Ethernet.HEADER + Ipv4.HEADER
                    || (int) Memory.getLittle32(frame + Ethernet.TYPE) << Byte.SIZE != PLAIN_TYPE
                    || !Ethernet.isUnicastTo(station, frame)) {
                break;
            }
            int length = Ethernet.HEADER + Memory.get16(ip + Ipv4.TOTAL_LENGTH);
            if ((padded ? length < Ethernet.HEADER + Ipv4.HEADER || length > available : length != available)
                    || !Ipv4.hasPlainChecksum(ip)
                    || !areOrdinary(Memory.get8(ip + Ipv4.SOURCE), Memory.get8(ip + Ipv4.DESTINATION))) {
                break;
            }
            octets += available;
            if (padded) {
                frames.setLength(slot, length);
            }
            destinations[i] = Memory.get32(ip + Ipv4.DESTINATION);
        }
        counters.add(ingress, InterfaceCounter.IN_OCTETS, octets);
        counters.add(ingress, InterfaceCounter.IN_UNICAST, i - batch.count);
        batch.addRun(from, i - batch.count);
        return i + skipped;
    }

    /** Takes a packet of any other kind, if it passes. */
    void takeUnusual(int slot) {
        long ip = burst.packet(slot);
        if (passes(slot, ip)) {
            destinations[batch.count] = Memory.get32(ip + Ipv4.DESTINATION);
            batch.add(slot);
        }
    }

    /** Takes a packet that came to a link-layer group address, and so is never forwarded, if it is for the host. */
    boolean takesGroupFrame(int slot) {
        long ip = burst.packet(slot);
        if (!exits.hasHost() || headerFault(slot, ip) != null) {
            return false;
        }
        burst.trim(slot, Memory.get16(ip + Ipv4.TOTAL_LENGTH));
        int source = Memory.get32(ip + Ipv4.SOURCE);
        // A station that asks for an address has none yet.
        return (source == 0 || !isMartian(source)) && host.takesIpv4Group(slot);
    }

    void lookUp() {
        for (int from = 0; from < batch.count; ) {
            int to = batch.endOfRun(from, burst);
            int table = interfaces.table(burst.ingress[batch.slots[from]], Family.IPV4);
            bulk.lookup(table, batch.groups, from, to);
            from = to;
        }
    }

    private boolean passes(int slot, long ip) {
        Drop fault = headerFault(slot, ip);
        if (fault == null) {
            burst.trim(slot, Memory.get16(ip + Ipv4.TOTAL_LENGTH));
            fault = addressFault(Memory.get32(ip + Ipv4.SOURCE), Memory.get32(ip + Ipv4.DESTINATION));
        }
        if (fault != null) {
            if ((fault != Drop.BROADCAST && fault != Drop.MULTICAST) || !host.takesIpv4Group(slot)) {
                exits.drop(slot, fault);
            }
            return false;
        }
        return optionsPass(slot, ip) && mayLeaveLink(slot, ip);
    }

    /** Section 5.2.2. */
    private @Nullable Drop headerFault(int slot, long ip) {
        int available = burst.packetLength(slot);
        if (!interfaces.has(burst.ingress[slot], InterfaceTable.enabledFlag(Family.IPV4))) {
            return Drop.INTERFACE_DISABLED;
        }
        if (available < Ipv4.HEADER) {
            return Drop.BAD_LENGTH;
        }
        if (Memory.get8(ip + Ipv4.VERSION_AND_LENGTH) >>> 4 != 4) {
            return Drop.BAD_VERSION;
        }
        int headerLength = Ipv4.headerLength(ip);
        if (headerLength < Ipv4.HEADER || headerLength > available) {
            return Drop.BAD_LENGTH;
        }
        if (Checksum.fold(Checksum.sum(ip, headerLength)) != Checksum.VALID) {
            return Drop.BAD_CHECKSUM;
        }
        int length = Memory.get16(ip + Ipv4.TOTAL_LENGTH);
        return length < headerLength || length > available ? Drop.BAD_LENGTH : null;
    }

    /** Sections 5.3.5.1 and 5.3.7. */
    private static @Nullable Drop addressFault(int source, int destination) {
        if (isMartian(source)) {
            return Drop.MARTIAN_SOURCE;
        }
        if (destination == -1) {
            return Drop.BROADCAST;
        }
        if (destination >>> 28 == 0xe) {
            return Drop.MULTICAST;
        }
        return isMartian(destination) ? Drop.MARTIAN_DESTINATION : null;
    }

    @SuppressWarnings("ShortCircuitBoolean") // One branch is faster than two.
    private static boolean areOrdinary(int firstOctet, int otherFirstOctet) {
        return ORDINARY[firstOctet] & ORDINARY[otherFirstOctet];
    }

    private static boolean isMartian(int address) {
        return !ORDINARY[address >>> 24] && address >>> 24 != LINK_LOCAL >>> 8;
    }

    /** Section 5.3.13. Source routes, Record Route and Timestamp are refused, as RFC 7126 advises; others pass. */
    private boolean optionsPass(int slot, long ip) {
        int verdict = Ipv4Options.check(ip);
        if (verdict == Ipv4Options.SOURCE_ROUTED) {
            exits.reject(slot, Drop.SOURCE_ROUTE, Punt.SOURCE_ROUTE, 0);
        } else if (verdict == Ipv4Options.RECORDING) {
            exits.drop(slot, Drop.RECORDING_OPTION);
        } else if (verdict != Ipv4Options.HARMLESS) {
            exits.reject(slot, Drop.BAD_OPTIONS, Punt.BAD_OPTIONS, verdict);
        }
        return verdict == Ipv4Options.HARMLESS;
    }

    /** RFC 3927 section 7: a packet from or to 169.254.0.0/16 may reach the router, but not pass it. */
    private boolean mayLeaveLink(int slot, long ip) {
        if (Memory.get16(ip + Ipv4.SOURCE) != LINK_LOCAL && Memory.get16(ip + Ipv4.DESTINATION) != LINK_LOCAL) {
            return true;
        }
        int table = interfaces.table(burst.ingress[slot], Family.IPV4);
        if (groups.head(tables.lookup(table, Memory.get32(ip + Ipv4.DESTINATION))) == Action.RECEIVE) {
            local.process(slot, Family.IPV4);
        } else {
            exits.drop(slot, Drop.LINK_LOCAL_SCOPE);
        }
        return false;
    }
}
