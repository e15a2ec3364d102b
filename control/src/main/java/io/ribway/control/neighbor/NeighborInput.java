package io.ribway.control.neighbor;

import io.ribway.control.forwarder.ForwarderClient.Punted;
import io.ribway.control.link.Addresses;
import io.ribway.control.link.Link;
import io.ribway.control.state.InterfaceState.Reachability;
import io.ribway.fastpath.wire.Arp;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Ipv6;
import io.ribway.fastpath.wire.Nd;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import java.nio.ByteBuffer;

/** Learns from the ARP and Neighbor Discovery messages that the workers have validated. */
public final class NeighborInput {
    private static final int MESSAGE = Ethernet.HEADER + Ipv6.HEADER;

    private final NeighborCache cache;
    private final Addresses addresses;

    NeighborInput(NeighborCache cache, Addresses addresses) {
        this.cache = cache;
        this.addresses = addresses;
    }

    /** RFC 826: any message updates a known sender, and a request for the router also adds it. */
    public void arp(Link link, Punted punted) {
        ByteBuffer frame = ByteBuffer.wrap(punted.frame());
        IpAddress sender = IpAddress.read(Family.IPV4, frame, Ethernet.HEADER + Arp.SENDER_ADDRESS);
        IpAddress target = IpAddress.read(Family.IPV4, frame, Ethernet.HEADER + Arp.TARGET_ADDRESS);
        MacAddress mac = MacAddress.read(frame, Ethernet.HEADER + Arp.SENDER_MAC);
        if (addresses.heardClaim(link, sender, mac, false)) {
            return;
        }
        boolean reply = frame.getShort(Ethernet.HEADER + Arp.OPERATION) == Arp.REPLY;
        Neighbor known = cache.find(link, sender);
        if (known != null
                && reply
                && MacAddress.read(frame, Ethernet.DESTINATION).isUnicast()) {
            cache.confirm(known, mac);
        } else if (known != null || (!reply && link.claims(target))) {
            introduce(link, sender, mac);
        }
    }

    /** RFC 4861 section 7.2.3, and RFC 4862 section 5.4.3 for a probe. */
    public void neighborSolicitation(Link link, Punted punted) {
        ByteBuffer frame = ByteBuffer.wrap(punted.frame());
        if (source(frame).isUnspecified()) {
            addresses.heardClaim(link, target(frame), MacAddress.read(frame, Ethernet.SOURCE), true);
        } else {
            solicitation(link, punted);
        }
    }

    /** Learns the sender of a neighbour or router solicitation (RFC 4861 section 6.2.6). */
    public void solicitation(Link link, Punted punted) {
        ByteBuffer frame = ByteBuffer.wrap(punted.frame());
        if (punted.argument() != 0 && !link.claims(source(frame))) {
            introduce(link, source(frame), MacAddress.read(frame, punted.argument()));
        }
    }

    /** RFC 4861 section 7.2.5. */
    public void neighborAdvertisement(Link link, Punted punted) {
        ByteBuffer frame = ByteBuffer.wrap(punted.frame());
        if (addresses.heardClaim(link, target(frame), MacAddress.read(frame, Ethernet.SOURCE), false)) {
            return;
        }
        Neighbor neighbor = cache.find(link, target(frame));
        if (neighbor == null) {
            return;
        }
        int flags = frame.getInt(MESSAGE + Nd.FLAGS);
        MacAddress cached = neighbor.mac;
        MacAddress named = punted.argument() == 0 ? cached : MacAddress.read(frame, punted.argument());
        if (named == null) {
            return;
        }
        if (cached != null && !named.equals(cached) && (flags & Nd.FLAG_OVERRIDE) == 0) {
            if (neighbor.state == Reachability.REACHABLE) {
                cache.makeStale(neighbor, cached);
            }
            return;
        }
        neighbor.router = (flags & Nd.FLAG_ROUTER) != 0;
        if ((flags & Nd.FLAG_SOLICITED) != 0) {
            cache.confirm(neighbor, named);
        } else {
            cache.learn(neighbor, named);
        }
    }

    private void introduce(Link link, IpAddress address, MacAddress mac) {
        Neighbor neighbor = cache.find(link, address);
        if (neighbor == null && address.isUnicast() && link.isOnLink(address)) {
            neighbor = cache.admitUnasked(link, address);
        }
        if (neighbor != null) {
            cache.learn(neighbor, mac);
        }
    }

    private static IpAddress source(ByteBuffer frame) {
        return IpAddress.read(Family.IPV6, frame, Ethernet.HEADER + Ipv6.SOURCE);
    }

    private static IpAddress target(ByteBuffer frame) {
        return IpAddress.read(Family.IPV6, frame, MESSAGE + Nd.TARGET);
    }
}
