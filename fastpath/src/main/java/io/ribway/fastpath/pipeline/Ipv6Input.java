package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.shared.Counters;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.InterfaceCounter;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.shared.Punt;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Ipv6;
import io.ribway.fastpath.wire.Memory;
import io.ribway.fastpath.wire.Protocol;
import io.ribway.fib.ip.Family;
import io.ribway.fib.path.Action;
import io.ribway.fib.path.Adjacencies;
import io.ribway.fib.path.Groups;
import io.ribway.fib.table.Ipv6BulkLookup;
import io.ribway.fib.table.Ipv6Table;

/**
 * Checks IPv6 headers (RFC 8200, RFC 4291), and looks up the destinations of those that pass. Hop-by-hop options pass
 * unread, as RFC 8200 section 4.3 expects.
 */
final class Ipv6Input {
    private static final int HEADERS = Ethernet.HEADER + Ipv6.HEADER;
    private static final int TYPE_AND_VERSION = (Ethernet.TYPE_IPV6 << 4) | 6;

    final Batch batch = new Batch();

    private final long[] highs = new long[Frames.CAPACITY];
    private final long[] lows = new long[Frames.CAPACITY];
    private final Burst burst;
    private final InterfaceTable interfaces;
    private final Ipv6Table tables;
    private final Ipv6BulkLookup bulk;
    private final Groups groups;
    private final Adjacencies adjacencies;
    private final Counters counters;
    private final Exits exits;
    private final LocalInput local;
    private final Forward forward;

    Ipv6Input(Context context, LocalInput local, Forward forward) {
        this.forward = forward;
        burst = context.burst();
        interfaces = context.interfaces();
        tables = context.fib().ipv6();
        bulk = tables.newBulkLookup(Tables.PREFETCHERS);
        groups = context.fib().groups();
        adjacencies = context.fib().adjacencies();
        counters = context.counters();
        exits = context.exits();
        this.local = local;
    }

    /** Like {@link Ipv4Input#takePlain}. Hardly any IPv6 packet is so short as to be padded, so those are not plain. */
    int takePlain(int from, int to, int ingress) {
        Frames frames = burst.frames;
        long station = Ethernet.station(interfaces.mac(ingress));
        int end = interfaces.has(ingress, InterfaceTable.enabledFlag(Family.IPV6)) ? to : from;
        int skipped = from - batch.count;
        int octets = 0;
        int i = batch.count;
        for (; i < end - skipped; i++) {
            int slot = i + skipped;
            long frame = frames.address(slot);
            long ip = frame + Ethernet.HEADER;
            int available = frames.length(slot);
            if (available <= HEADERS
                    || Memory.get32(frame + Ethernet.TYPE) >>> 12 != TYPE_AND_VERSION
                    || !Ethernet.isUnicastTo(station, frame)) {
                break;
            }
            if (HEADERS + Memory.get16(ip + Ipv6.PAYLOAD_LENGTH) != available
                    || !isOrdinary(Memory.get8(ip + Ipv6.SOURCE))
                    || !isOrdinary(Memory.get8(ip + Ipv6.DESTINATION))) {
                break;
            }
            octets += available;
            highs[i] = Memory.get64(ip + Ipv6.DESTINATION);
            lows[i] = Memory.get64(ip + Ipv6.DESTINATION + Long.BYTES);
        }
        counters.add(ingress, InterfaceCounter.IN_OCTETS, octets);
        counters.add(ingress, InterfaceCounter.IN_UNICAST, i - batch.count);
        batch.addRun(from, i - batch.count);
        return i + skipped;
    }

    /** Takes a packet of any other kind, if it passes. */
    void takeUnusual(int slot) {
        long ip = burst.packet(slot);
        if (headerPasses(slot, ip) && addressesPass(slot, ip)) {
            highs[batch.count] = Memory.get64(ip + Ipv6.DESTINATION);
            lows[batch.count] = Memory.get64(ip + Ipv6.DESTINATION + Long.BYTES);
            batch.add(slot);
        }
    }

    void lookUp() {
        for (int from = 0; from < batch.count; ) {
            int to = batch.endOfRun(from, burst);
            int table = interfaces.table(burst.ingress[batch.slots[from]], Family.IPV6);
            bulk.lookup(table, highs, lows, batch.groups, from, to);
            from = to;
        }
    }

    /** Takes a packet that came to a link-layer group address, and so is never forwarded. */
    void processGroupFrame(int slot) {
        long ip = burst.packet(slot);
        if (!headerPasses(slot, ip)) {
            return;
        }
        if (Ipv6.isMulticast(Memory.get64(ip + Ipv6.DESTINATION))) {
            addressesPass(slot, ip);
        } else {
            exits.drop(slot, Drop.BROADCAST);
        }
    }

    private boolean headerPasses(int slot, long ip) {
        int available = burst.packetLength(slot);
        Drop fault = Drop.BAD_LENGTH;
        if (!interfaces.has(burst.ingress[slot], InterfaceTable.enabledFlag(Family.IPV6))) {
            fault = Drop.INTERFACE_DISABLED;
        } else if (available >= Ipv6.HEADER) {
            int payload = Memory.get16(ip + Ipv6.PAYLOAD_LENGTH);
            if (Memory.get8(ip + Ipv6.VERSION) >>> 4 != 6) {
                fault = Drop.BAD_VERSION;
            } else if (Ipv6.HEADER + payload <= available && (payload != 0 || !isJumbogram(ip))) {
                burst.trim(slot, Ipv6.HEADER + payload);
                return true;
            }
        }
        exits.drop(slot, fault);
        return false;
    }

    /** A jumbogram (RFC 2675) has the length 0, and is larger than any frame. */
    private static boolean isJumbogram(long ip) {
        return Memory.get8(ip + Ipv6.NEXT_HEADER) == Protocol.HOP_BY_HOP;
    }

    /** Whether every address with this first byte is an ordinary one: it is not 0, 0xfe or 0xff. */
    private static boolean isOrdinary(int firstByte) {
        return firstByte > 0 && firstByte < 0xfe;
    }

    /** Whether the packet may be routed. If not, it has left the pipeline. */
    private boolean addressesPass(int slot, long ip) {
        int ingress = burst.ingress[slot];
        long sourceHigh = Memory.get64(ip + Ipv6.SOURCE);
        long sourceLow = Memory.get64(ip + Ipv6.SOURCE + Long.BYTES);
        long high = Memory.get64(ip + Ipv6.DESTINATION);
        long low = Memory.get64(ip + Ipv6.DESTINATION + Long.BYTES);
        boolean probe = sourceHigh == 0 && sourceLow == 0 && high == Ipv6.LINK_MULTICAST;
        if (Ipv6.isMulticast(sourceHigh) || (isMartian(sourceHigh, sourceLow) && !probe)) {
            exits.drop(slot, Drop.MARTIAN_SOURCE);
        } else if (isMartian(high, low)) {
            exits.drop(slot, Drop.MARTIAN_DESTINATION);
        } else if (Ipv6.isMulticast(high)) {
            local.processMulticast(slot);
        } else if (Ipv6.isLinkLocal(high)) {
            if (Action.isOwn(adjacencies.action(adjacencies.find(ingress, Family.IPV6, high, low)))) {
                local.process(slot, Family.IPV6);
            } else if (high == Ipv6.LINK_LOCAL) {
                forward.returnToLink(slot);
            } else {
                exits.drop(slot, Drop.LINK_LOCAL_SCOPE);
            }
        } else if (!Ipv6.isLinkLocal(sourceHigh)) {
            return true;
        } else if (groups.head(tables.lookup(interfaces.table(ingress, Family.IPV6), high, low)) == Action.RECEIVE) {
            local.process(slot, Family.IPV6);
        } else {
            // RFC 4007 section 9.
            exits.reject(slot, Drop.LINK_LOCAL_SCOPE, Punt.BEYOND_SCOPE, 0);
        }
        return false;
    }

    /** The unspecified address, the loopback address and mapped IPv4 addresses (RFC 6890 section 2.2.3). */
    private static boolean isMartian(long high, long low) {
        return high == 0 && (low >>> 1 == 0 || low >>> Integer.SIZE == 0xffff);
    }
}
