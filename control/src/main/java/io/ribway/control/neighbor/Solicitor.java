package io.ribway.control.neighbor;

import io.ribway.control.link.Link;
import io.ribway.control.packet.LinkMessages;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import java.util.Optional;
import java.util.function.BiFunction;

/** Asks for a neighbour: of everyone while its MAC address is unknown, else of the neighbour alone. */
final class Solicitor {
    private final BiFunction<Link, IpAddress, Optional<IpAddress>> sources;

    /** Takes the way to choose the router's address towards a peer on a link. */
    Solicitor(BiFunction<Link, IpAddress, Optional<IpAddress>> sources) {
        this.sources = sources;
    }

    /** Returns false if the link has no address to ask from. */
    boolean solicit(Neighbor neighbor) {
        Link link = neighbor.link;
        IpAddress target = neighbor.address;
        if (target.family() == Family.IPV4) {
            IpAddress sender = sources.apply(link, target).orElse(IpAddress.unspecified(Family.IPV4));
            MacAddress to = neighbor.mac == null ? MacAddress.BROADCAST : neighbor.mac;
            link.send(LinkMessages.arpRequest(to, link.mac(), sender, target));
            return true;
        }
        IpAddress source = link.linkLocal().or(() -> link.sourceFor(target)).orElse(null);
        if (source == null) {
            return false;
        }
        if (neighbor.mac == null) {
            link.multicast(
                    LinkMessages.neighborSolicitation(source, link.mac(), LinkMessages.solicitedNode(target), target));
        } else {
            link.send(neighbor.mac, LinkMessages.neighborSolicitation(source, link.mac(), target, target));
        }
        return true;
    }
}
