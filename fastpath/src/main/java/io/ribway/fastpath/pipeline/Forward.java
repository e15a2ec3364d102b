package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.shared.Punt;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Ipv4;
import io.ribway.fastpath.wire.Ipv6;
import io.ribway.fastpath.wire.Memory;
import io.ribway.fib.ip.Family;
import io.ribway.fib.path.Action;
import io.ribway.fib.path.Adjacencies;
import io.ribway.fib.path.Groups;

/** Turns the group that a lookup found into an action, and carries it out, for both families. */
final class Forward {
    private final Burst burst;
    private final InterfaceTable interfaces;
    private final Groups groups;
    private final Adjacencies adjacencies;
    private final Witness witness;
    private final Exits exits;
    private final Outboxes outboxes;
    private final Output output;
    private final LocalInput local;
    private final PathSelector selector;
    private final Shortcuts shortcuts;
    private final Fragmenter fragmenter;

    /** The adjacency of each packet of a batch. */
    private final int[] chosen = new int[Frames.CAPACITY];

    Forward(Context context, LocalInput local) {
        burst = context.burst();
        interfaces = context.interfaces();
        groups = context.fib().groups();
        adjacencies = context.fib().adjacencies();
        witness = context.witness();
        exits = context.exits();
        outboxes = context.outboxes();
        output = context.output();
        this.local = local;
        selector = new PathSelector(context);
        shortcuts = new Shortcuts(context);
        fragmenter = new Fragmenter(context);
    }

    void process(Batch batch, Family family) {
        int count = batch.count;
        batch.count = 0;
        choose(batch, count, family);
        shortcuts.noticeChanges();
        if (burst.tapped) {
            witness.routed(batch, count, chosen, family, selector);
        }
        int transitEnd = 0;
        int i = 0;
        while (i < count) {
            if (i >= transitEnd) {
                transitEnd = endOfTransit(batch, i, count, family);
            }
            i = sendPlain(batch, i, transitEnd, family);
            // A packet that only lacked its shortcut gets another turn.
            if (i < count && !shortcuts.learn(chosen[i])) {
                processUnusual(batch.slots[i], chosen[i], family);
                i++;
            }
        }
    }

    /** RFC 4007 section 9: a packet for another node's link-local address goes back out on the link that it came by. */
    void returnToLink(int slot) {
        processOnLink(slot, Adjacencies.NONE, Action.of(Action.ATTACHED, burst.ingress[slot], 0), Family.IPV6);
    }

    private void choose(Batch batch, int count, Family family) {
        int heads = 0;
        for (int i = 0; i < count; i++) {
            chosen[i] = groups.head(batch.groups[i]);
            heads |= chosen[i];
        }
        for (int i = 0; i < count && !Groups.isAdjacency(heads); i++) {
            if (!Groups.isAdjacency(chosen[i])) {
                int slot = batch.slots[i];
                chosen[i] = selector.select(chosen[i], family, burst.packet(slot), burst.packetLength(slot));
            }
        }
    }

    /** The end of the run of packets from {@code from} on that came in where their family is forwarded. */
    private int endOfTransit(Batch batch, int from, int count, Family family) {
        if (forwards(burst.sharedIngress, family)) {
            return count;
        }
        int end = from;
        while (end < count && forwards(burst.ingress[batch.slots[end]], family)) {
            end++;
        }
        return end;
    }

    /** Sends packets by their shortcuts, and returns the index of the first that needs more than that. */
    private int sendPlain(Batch batch, int from, int to, Family family) {
        // With the family as a constant, the JIT makes a loop for each.
        return family == Family.IPV4 ? sendRun(batch, from, to, Family.IPV4) : sendRun(batch, from, to, Family.IPV6);
    }

    private int sendRun(Batch batch, int from, int to, Family family) {
        Frames frames = burst.frames;
        int i = from;
        for (; i < to; i++) {
            int slot = batch.slots[i];
            long frame = frames.address(slot);
            int length = frames.length(slot);
            long shortcut = shortcuts.placeOf(chosen[i]);
            int hops = hopLimit(frame + Ethernet.HEADER, family);
            if (!Shortcuts.holds(shortcut, chosen[i])
                    || length > Shortcuts.longestFrame(shortcut, family)
                    || hops <= 1) {
                break;
            }
            countHop(frame + Ethernet.HEADER, hops, family);
            Shortcuts.putAddresses(shortcut, frame);
            outboxes.add(Shortcuts.outbox(shortcut), Shortcuts.label(shortcut), slot, length);
        }
        return i;
    }

    /** Decides in the order of RFC 1812 section 5.2.1: local delivery, the route, the TTL, the MTU, the link layer. */
    private void processUnusual(int slot, int adjacency, Family family) {
        long action = adjacencies.action(adjacency);
        int kind = Action.kind(action);
        if (kind == Action.RECEIVE) {
            local.process(slot, family);
        } else if (!forwards(burst.ingress[slot], family)) {
            exits.drop(slot, Drop.FORWARDING_DISABLED);
        } else {
            switch (kind) {
                case Action.NO_ROUTE -> exits.reject(slot, Drop.NO_ROUTE, Punt.NO_ROUTE, 0);
                case Action.BLACKHOLE -> exits.drop(slot, Drop.BLACKHOLE);
                case Action.UNREACHABLE -> exits.reject(slot, Drop.UNREACHABLE, Punt.UNREACHABLE, 0);
                case Action.PROHIBIT -> exits.reject(slot, Drop.PROHIBITED, Punt.PROHIBITED, 0);
                case Action.BROADCAST -> exits.drop(slot, Drop.DIRECTED_BROADCAST);
                default -> processOnLink(slot, adjacency, action, family);
            }
        }
    }

    private void processOnLink(int slot, int adjacency, long action, Family family) {
        long ip = burst.packet(slot);
        int egress = Action.interfaceIndex(action);
        int mtu = interfaces.mtu(egress, family);
        if (!selector.isUp(egress, family)) {
            exits.reject(slot, Drop.PATH_DOWN, Punt.NO_ROUTE, 0);
        } else if (!forwards(egress, family)) {
            exits.drop(slot, Drop.FORWARDING_DISABLED);
        } else if (hopLimit(ip, family) <= 1) {
            exits.reject(slot, Drop.TTL_EXPIRED, Punt.TTL_EXPIRED, 0);
        } else if (burst.packetLength(slot) > mtu && !(family == Family.IPV4 && Fragmenter.mayFragment(ip))) {
            exits.reject(slot, Drop.TOO_BIG, Punt.TOO_BIG, mtu);
        } else if (Action.kind(action) == Action.ATTACHED) {
            int host = findDestination(ip, egress, family);
            if (host == Adjacencies.NONE) {
                exits.hold(slot, adjacency, egress);
            } else {
                sendToNeighbor(slot, host, adjacencies.action(host), family, mtu);
            }
        } else {
            sendToNeighbor(slot, adjacency, action, family, mtu);
        }
    }

    private int findDestination(long ip, int egress, Family family) {
        if (family == Family.IPV4) {
            return adjacencies.find(egress, family, Ipv4.high(ip + Ipv4.DESTINATION), 0);
        }
        long destination = ip + Ipv6.DESTINATION;
        return adjacencies.find(egress, family, Memory.get64(destination), Memory.get64(destination + Long.BYTES));
    }

    private void sendToNeighbor(int slot, int adjacency, long action, Family family, int mtu) {
        if (Action.kind(action) == Action.FORWARD_STALE) {
            adjacencies.markUsed(adjacency);
        } else if (Action.kind(action) != Action.FORWARD) {
            exits.hold(slot, adjacency, Action.interfaceIndex(action));
            return;
        }
        int ingress = burst.ingress[slot];
        if (Action.interfaceIndex(action) == ingress && interfaces.has(ingress, InterfaceTable.redirectsFlag(family))) {
            exits.suggestRedirect(slot, adjacency);
        }
        countHop(burst.packet(slot), hopLimit(burst.packet(slot), family), family);
        Ethernet.putAddresses(burst.frame(slot), Action.mac(action), interfaces.mac(Action.interfaceIndex(action)));
        if (burst.packetLength(slot) <= mtu) {
            output.enqueue(slot, Action.interfaceIndex(action));
        } else {
            fragmenter.send(slot, Action.interfaceIndex(action), mtu);
        }
    }

    private boolean forwards(int interfaceIndex, Family family) {
        return interfaces.has(interfaceIndex, InterfaceTable.forwardingFlag(family));
    }

    private static int hopLimit(long ip, Family family) {
        return Memory.get8(ip + (family == Family.IPV4 ? Ipv4.TTL : Ipv6.HOP_LIMIT));
    }

    private static void countHop(long ip, int hops, Family family) {
        if (family == Family.IPV4) {
            Ipv4.decrementTtl(ip, hops);
        } else {
            Memory.put8(ip + Ipv6.HOP_LIMIT, hops - 1);
        }
    }
}
