package io.ribway.control.link;

import static java.util.Objects.requireNonNull;

import io.ribway.control.forwarder.Inheritance;
import io.ribway.control.packet.LinkMessages;
import io.ribway.control.state.InterfaceState.AddressStatus;
import io.ribway.control.state.InterfaceState.OperStatus;
import io.ribway.control.time.Timers;
import io.ribway.fastpath.rate.TokenBucket;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.memory.FibFullException;
import io.ribway.fib.path.Action;
import io.ribway.fib.path.Adjacencies;
import io.ribway.fib.path.AdjacencyWriter;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Takes the router's addresses into use. An IPv6 address first passes duplicate address detection (RFC 4862 section
 * 5.4); an IPv4 address is announced (RFC 5227 section 2.3), and a conflict is reported.
 */
public final class Addresses {
    private static final Duration MAX_FIRST_PROBE_DELAY = Duration.ofMillis(500);

    private final AdjacencyWriter adjacencies;
    private final Inheritance inheritance;
    private final Timers timers;
    private final Consumer<String> log;
    private final Consumer<Link> onSettled;
    private final TokenBucket conflictReports = new TokenBucket(1, 1);

    /** Calls {@code onSettled} when an address has turned out unique, or a duplicate. */
    public Addresses(
            AdjacencyWriter adjacencies,
            Inheritance inheritance,
            Timers timers,
            Consumer<String> log,
            Consumer<Link> onSettled) {
        this.inheritance = inheritance;
        this.adjacencies = adjacencies;
        this.timers = timers;
        this.log = log;
        this.onSettled = onSettled;
    }

    /**
     * Hears another node use or probe an address.
     *
     * @return whether it is one of the router's own, which that node is then no neighbour for
     */
    public boolean heardClaim(Link link, IpAddress address, MacAddress by, boolean probe) {
        OwnAddress own = link.addresses.get(address);
        if (own == null || own.status == AddressStatus.DUPLICATE) {
            return false;
        }
        if (by.equals(link.mac()) || own.kind == OwnAddress.Kind.ANYCAST) {
            // The link has looped our own message back, or the address is meant to be shared.
            return true;
        }
        if (own.status == AddressStatus.TENTATIVE) {
            withdraw(own);
            own.status = AddressStatus.DUPLICATE;
            log.accept(link.name() + ": " + address + " is a duplicate of " + by + "'s address, and is not used");
            onSettled.accept(link);
        } else if (!probe && conflictReports.tryTake(timers.nowNs())) {
            log.accept(link.name() + ": " + by + " also claims the router's address " + address);
        }
        return true;
    }

    /** Makes a link's addresses follow its configuration and its state. */
    void update(Link link) {
        Map<IpAddress, OwnAddress> wanted = OwnAddress.allOf(link.config, link.port == null ? null : link.mac());
        link.addresses.forEach((address, own) -> {
            OwnAddress next = wanted.get(address);
            if (next != null && next.kind == own.kind) {
                own.address = next.address;
                wanted.put(address, own);
            } else {
                withdraw(own);
            }
        });
        link.addresses.clear();
        link.addresses.putAll(wanted);
        for (OwnAddress own : wanted.values()) {
            if (link.status != OperStatus.UP) {
                withdraw(own);
            } else if (own.status == AddressStatus.INACCESSIBLE) {
                introduce(link, own);
            }
        }
    }

    private void introduce(Link link, OwnAddress own) {
        IpAddress address = own.address.address();
        own.probesLeft = link.config.dadTransmits();
        if (link.isLoopback()) {
            own.status = AddressStatus.PREFERRED;
        } else if (inheritance.holds(link.index, address)) {
            prefer(link, own);
        } else if (address.family() == Family.IPV4) {
            prefer(link, own);
            link.send(LinkMessages.arpRequest(MacAddress.BROADCAST, link.mac(), address, address));
        } else if (own.probesLeft == 0 || own.kind == OwnAddress.Kind.ANYCAST) {
            prefer(link, own);
        } else {
            own.status = AddressStatus.TENTATIVE;
            own.timer = timers.create(() -> probe(link, own));
            own.timer.start(timers.between(Duration.ZERO, MAX_FIRST_PROBE_DELAY));
        }
    }

    private void probe(Link link, OwnAddress own) {
        if (own.probesLeft-- == 0) {
            prefer(link, own);
            onSettled.accept(link);
            return;
        }
        IpAddress target = own.address.address();
        link.multicast(LinkMessages.neighborSolicitation(
                IpAddress.unspecified(Family.IPV6), link.mac(), LinkMessages.solicitedNode(target), target));
        requireNonNull(own.timer).start(link.retransTimer());
    }

    private void prefer(Link link, OwnAddress own) {
        int kind = own.kind == OwnAddress.Kind.ANYCAST ? Action.OWN_ANYCAST : Action.OWN;
        own.status = AddressStatus.PREFERRED;
        try {
            own.adjacency = adjacencies.add(Action.of(kind, link.index, 0), own.address.address());
        } catch (FibFullException e) {
            log.accept(link.name() + ": cannot answer for " + own.address.address() + ": " + e.getMessage());
        }
    }

    private void withdraw(OwnAddress own) {
        own.status = AddressStatus.INACCESSIBLE;
        if (own.timer != null) {
            own.timer.cancel();
        }
        if (own.adjacency != Adjacencies.NONE) {
            adjacencies.remove(own.adjacency);
            own.adjacency = Adjacencies.NONE;
        }
    }
}
