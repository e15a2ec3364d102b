package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.shared.Counters;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.InterfaceCounter;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Memory;
import java.util.Arrays;

/** Finds each frame's interface, checks that the frame is for this station, and sorts it by type. */
final class EthernetInput {
    private static final int NO_TYPE = -1;

    private final Burst burst;
    private final InterfaceTable interfaces;
    private final Counters counters;
    private final Exits exits;
    private final Ipv4Input ipv4;
    private final Ipv6Input ipv6;
    private final ArpResponder arp;
    private final HostInput host;

    EthernetInput(Context context, Ipv4Input ipv4, Ipv6Input ipv6, HostInput host) {
        burst = context.burst();
        interfaces = context.interfaces();
        counters = context.counters();
        exits = context.exits();
        this.ipv4 = ipv4;
        this.ipv6 = ipv6;
        this.host = host;
        arp = new ArpResponder(context);
    }

    /** Each family takes its runs of plainly good packets by itself. Every other frame is judged here. */
    void process() {
        int count = burst.frames.count;
        int untagged = interfaces.find(burst.port, 0);
        burst.sharedIngress = untagged;
        Arrays.fill(burst.ingress, 0, count, untagged);
        int slot = 0;
        while (slot < count) {
            if (typeOf(slot) == Ethernet.TYPE_VLAN) {
                processTagged(slot++);
            } else {
                slot = take(slot, count);
            }
        }
    }

    /** Sorts a frame that has been counted and is known to be for this station alone. */
    void sortUnicast(int slot) {
        switch (Memory.get16(burst.frame(slot) + Ethernet.TYPE)) {
            case Ethernet.TYPE_IPV4 -> ipv4.takeUnusual(slot);
            case Ethernet.TYPE_IPV6 -> ipv6.takeUnusual(slot);
            case Ethernet.TYPE_ARP -> arp.process(slot);
            default -> sortOther(slot);
        }
    }

    /** Takes at least one of the frames of an interface that begin at {@code slot}, and returns the next slot. */
    private int take(int slot, int to) {
        int next = switch (typeOf(slot)) {
            case Ethernet.TYPE_IPV4 -> ipv4.takePlain(slot, to, burst.ingress[slot]);
            case Ethernet.TYPE_IPV6 -> ipv6.takePlain(slot, to, burst.ingress[slot]);
            default -> slot;
        };
        if (next == slot) {
            processUnusual(next++);
        }
        return next;
    }

    private int typeOf(int slot) {
        return burst.packetLength(slot) < 0 ? NO_TYPE : Memory.get16(burst.frame(slot) + Ethernet.TYPE);
    }

    private void processTagged(int slot) {
        boolean whole = burst.packetLength(slot) >= Ethernet.TAG_BYTES;
        if (whole && untag(slot)) {
            counters.add(burst.ingress[slot], InterfaceCounter.IN_OCTETS, Ethernet.TAG_BYTES);
            take(slot, slot + 1);
        } else {
            counters.add(burst.ingress[slot], InterfaceCounter.IN_OCTETS, burst.frames.length(slot));
            exits.drop(slot, whole ? Drop.UNKNOWN_VLAN : Drop.BAD_FRAME);
        }
    }

    private void processUnusual(int slot) {
        int ingress = burst.ingress[slot];
        counters.add(ingress, InterfaceCounter.IN_OCTETS, burst.frames.length(slot));
        if (burst.packetLength(slot) < 0) {
            exits.drop(slot, Drop.BAD_FRAME);
            return;
        }
        long frame = burst.frame(slot);
        long destination = Memory.get48(frame + Ethernet.DESTINATION);
        if (Ethernet.isGroup(Memory.get48(frame + Ethernet.SOURCE))) {
            exits.drop(slot, Drop.BAD_SOURCE_MAC);
        } else if (destination == interfaces.mac(ingress)) {
            counters.add(ingress, InterfaceCounter.IN_UNICAST, 1);
            sortUnicast(slot);
        } else if (Ethernet.isGroup(destination)) {
            boolean broadcast = destination == Ethernet.BROADCAST;
            counters.add(ingress, broadcast ? InterfaceCounter.IN_BROADCAST : InterfaceCounter.IN_MULTICAST, 1);
            sortGroup(slot, broadcast);
        } else {
            exits.drop(slot, Drop.OTHER_HOST);
        }
    }

    /** RFC 1812 section 5.3.4: what came as a link-layer broadcast or multicast is not forwarded. */
    private void sortGroup(int slot, boolean broadcast) {
        switch (Memory.get16(burst.frame(slot) + Ethernet.TYPE)) {
            case Ethernet.TYPE_IPV4 -> {
                if (!ipv4.takesGroupFrame(slot)) {
                    exits.drop(slot, broadcast ? Drop.BROADCAST : Drop.MULTICAST);
                }
            }
            case Ethernet.TYPE_IPV6 -> ipv6.processGroupFrame(slot);
            case Ethernet.TYPE_ARP -> arp.process(slot);
            default -> sortOther(slot);
        }
    }

    private void sortOther(int slot) {
        if (!host.takesLlc(slot)) {
            exits.drop(slot, Drop.UNKNOWN_ETHERTYPE);
        }
    }

    /** Moves the frame to its VLAN's interface, if there is one. VLAN 0 only carries a priority. */
    private boolean untag(int slot) {
        long frame = burst.frame(slot);
        int tagged = interfaces.find(burst.port, Ethernet.vlan(frame));
        if (tagged == InterfaceTable.NONE) {
            return false;
        }
        long destination = Memory.get48(frame + Ethernet.DESTINATION);
        long source = Memory.get48(frame + Ethernet.SOURCE);
        Ethernet.putAddresses(frame + Ethernet.TAG_BYTES, destination, source);
        burst.frames.skip(slot, Ethernet.TAG_BYTES);
        burst.ingress[slot] = tagged;
        burst.sharedIngress = InterfaceTable.NONE;
        return true;
    }
}
