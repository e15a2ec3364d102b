package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.shared.Counters;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.InterfaceCounter;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Memory;
import java.util.Arrays;

/** Finds each frame's interface, checks that the frame is for this station, and sorts it by type. */
final class EthernetInput {
    private final Burst burst;
    private final InterfaceTable interfaces;
    private final Counters counters;
    private final Exits exits;
    private final Ipv4Input ipv4;
    private final Ipv6Input ipv6;
    private final ArpResponder arp;

    EthernetInput(Context context, Ipv4Input ipv4, Ipv6Input ipv6) {
        burst = context.burst();
        interfaces = context.interfaces();
        counters = context.counters();
        exits = context.exits();
        this.ipv4 = ipv4;
        this.ipv6 = ipv6;
        arp = new ArpResponder(context);
    }

    void process() {
        Frames frames = burst.frames;
        int untagged = interfaces.find(burst.port, 0);
        long mac = interfaces.mac(untagged);
        burst.sharedIngress = untagged;
        Arrays.fill(burst.ingress, untagged);
        int count = frames.count;
        int slot = 0;
        while (slot < count) {
            slot = sortPlain(slot, count, untagged, mac);
            if (slot < count) {
                processUnusual(slot++, mac);
            }
        }
    }

    /** Sorts IP frames for this station up to the first other frame, and returns its slot. The loop calls nothing. */
    private int sortPlain(int from, int to, int untagged, long mac) {
        Frames frames = burst.frames;
        int[] ipv4Slots = ipv4.batch.slots;
        int[] ipv6Slots = ipv6.batch.slots;
        int ipv4Count = ipv4.batch.count;
        int ipv6Count = ipv6.batch.count;
        long octets = 0;
        int slot = from;
        for (; slot < to && frames.length(slot) >= Ethernet.HEADER && isUnicastTo(mac, frames.address(slot)); slot++) {
            int type = Memory.get16(frames.address(slot) + Ethernet.TYPE);
            if (type == Ethernet.TYPE_IPV4) {
                ipv4Slots[ipv4Count++] = slot;
            } else if (type == Ethernet.TYPE_IPV6) {
                ipv6Slots[ipv6Count++] = slot;
            } else {
                break;
            }
            octets += frames.length(slot);
        }
        ipv4.batch.count = ipv4Count;
        ipv6.batch.count = ipv6Count;
        counters.add(untagged, InterfaceCounter.IN_OCTETS, octets);
        counters.add(untagged, InterfaceCounter.IN_UNICAST, slot - from);
        return slot;
    }

    /** Sorts a frame that has been counted and is known to be for this station alone. */
    void sortUnicast(int slot) {
        switch (Memory.get16(burst.frame(slot) + Ethernet.TYPE)) {
            case Ethernet.TYPE_IPV4 -> ipv4.batch.add(slot);
            case Ethernet.TYPE_IPV6 -> ipv6.batch.add(slot);
            case Ethernet.TYPE_ARP -> arp.process(slot);
            default -> exits.drop(slot, Drop.UNKNOWN_ETHERTYPE);
        }
    }

    /** One comparison covers the destination and the group bit of the source. */
    private static boolean isUnicastTo(long mac, long frame) {
        return (Memory.get64(frame) & 0xffff_ffff_ffff_0100L) == mac << 16;
    }

    private void processUnusual(int slot, long mac) {
        int length = burst.frames.length(slot);
        boolean tagged =
                length >= Ethernet.HEADER && Memory.get16(burst.frame(slot) + Ethernet.TYPE) == Ethernet.TYPE_VLAN;
        Drop fault = null;
        if (length < Ethernet.HEADER + (tagged ? Ethernet.TAG_BYTES : 0)) {
            fault = Drop.BAD_FRAME;
        } else if (tagged && !untag(slot)) {
            fault = Drop.UNKNOWN_VLAN;
        }
        int ingress = burst.ingress[slot];
        counters.add(ingress, InterfaceCounter.IN_OCTETS, length);
        if (fault != null) {
            exits.drop(slot, fault);
            return;
        }
        long frame = burst.frame(slot);
        long destination = Memory.get48(frame + Ethernet.DESTINATION);
        if (Ethernet.isGroup(Memory.get48(frame + Ethernet.SOURCE))) {
            exits.drop(slot, Drop.BAD_SOURCE_MAC);
        } else if (destination == mac) {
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
            case Ethernet.TYPE_IPV4 -> exits.drop(slot, broadcast ? Drop.BROADCAST : Drop.MULTICAST);
            case Ethernet.TYPE_IPV6 -> ipv6.processGroupFrame(slot);
            case Ethernet.TYPE_ARP -> arp.process(slot);
            default -> exits.drop(slot, Drop.UNKNOWN_ETHERTYPE);
        }
    }

    /** Moves the frame to its VLAN's interface, if there is one. VLAN 0 only carries a priority. */
    private boolean untag(int slot) {
        long frame = burst.frame(slot);
        int tagged = interfaces.find(burst.port, Memory.get16(frame + Ethernet.TAG_CONTROL) & Ethernet.VLAN_MASK);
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
