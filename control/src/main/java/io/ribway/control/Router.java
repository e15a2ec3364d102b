package io.ribway.control;

import io.ribway.control.config.ChangeRefusedException;
import io.ribway.control.config.ConfigChange;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.forwarder.ForwarderClient;
import io.ribway.control.forwarder.ForwarderClient.Punted;
import io.ribway.control.icmp.IcmpError;
import io.ribway.control.link.Addresses;
import io.ribway.control.link.Link;
import io.ribway.control.link.Links;
import io.ribway.control.neighbor.Neighbors;
import io.ribway.control.rib.Ribs;
import io.ribway.control.rib.RouteSource;
import io.ribway.control.source.StaticRoutes;
import io.ribway.control.state.InterfaceState.OperStatus;
import io.ribway.control.state.RouterState;
import io.ribway.control.text.Printable;
import io.ribway.control.time.Timers;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fib.FibWriter;
import io.ribway.fib.memory.FibFullException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A change's way from configuration to FIB, and the control thread's cycle. One thread calls it. */
public final class Router {
    private final ForwarderClient forwarder;
    private final Consumer<String> log;
    private final Timers timers;
    private final FibWriter fib;
    private final HugePages hugePages;
    private final Links links;
    private final Neighbors neighbors;
    private final Ribs ribs;
    private final LinkProtocols protocols;
    private RouterConfig config = RouterConfig.EMPTY;
    private boolean addressesSettled;

    /** Publishes the tables, which must be empty, to the forwarder. */
    public Router(Surroundings outside) {
        Tables tables = outside.tables();
        forwarder = outside.forwarder();
        log = line -> outside.log().accept(Printable.of(line));
        timers = new Timers(outside.clock(), outside.random());
        fib = new FibWriter(tables.fib(), forwarder);
        hugePages = new HugePages(fib, tables, forwarder);
        Addresses addresses = new Addresses(fib.adjacencies(), timers, log, this::onAddressSettled);
        links = new Links(
                forwarder, outside.ports(), tables.interfaces(), addresses, outside.wallClock(), new LinkEvents());
        neighbors = new Neighbors(links, forwarder, fib.adjacencies(), timers, log, this::onNeighborUnreachable);
        ribs = new Ribs(fib, tables.fib().capacity(), neighbors, outside.wallClock());
        protocols = new LinkProtocols(links, addresses, neighbors, ribs, timers);
        forwarder.publish(tables);
    }

    /** Makes a change, all or nothing, and returns once the workers use it. */
    public void apply(ConfigChange change) throws ChangeRefusedException {
        apply(change, List.of());
    }

    /** The same, together with what some sources offer. */
    public void apply(ConfigChange change, List<? extends RouteSource> sources) throws ChangeRefusedException {
        RouterConfig next = change.config();
        boolean linksChange = !next.interfaces().equals(config.interfaces());
        try {
            if (linksChange) {
                links.prepare(next);
            }
            changeRibs(() -> {
                ribs.define(next.ribs());
                if (linksChange) {
                    ribs.attach(links.attachments(next)::of);
                }
                StaticRoutes.apply(config, change, ribs);
                sources.forEach(source -> source.offer(ribs.sinkFor(source.origin())));
            });
            config = next;
        } finally {
            if (linksChange) {
                links.settle(config, ribs);
            }
        }
        forwarder.synchronize();
        if (linksChange) {
            forwarder.startReceiving();
        }
    }

    /** Takes what a source offers, all or nothing, and returns once the workers use it. */
    public void load(RouteSource source) throws ChangeRefusedException {
        apply(new ConfigChange(config, List.of()), List.of(source));
    }

    /** One cycle: carrier, packets, timers, freed memory. Returns how much there was to do. */
    public int doWork() {
        int work = 0;
        if (links.followCarrier() || addressesSettled) {
            addressesSettled = false;
            followLinks();
            work++;
        }
        return work + forwarder.poll(protocols::receive) + timers.fire() + fib.collect();
    }

    /** When the next timer is due, or {@link Long#MAX_VALUE}. */
    public long nextDeadlineNs() {
        return timers.nextDeadlineNs();
    }

    /** A view for the calling thread alone. */
    public RouterState state() {
        return new LiveState(config, links, neighbors, ribs);
    }

    /** Says goodbye on the links, and stops the forwarder. */
    public void stop() {
        protocols.stop();
        forwarder.stop();
    }

    private void changeRibs(Runnable edits) throws ChangeRefusedException {
        try {
            ribs.change(edits);
        } catch (FibFullException e) {
            throw new ChangeRefusedException(String.valueOf(e.getMessage()), e);
        }
        hugePages.follow();
    }

    private void followLinks() {
        try {
            ribs.follow(() -> ribs.attach(links.attachments(config)::of));
        } catch (FibFullException e) {
            log.accept("some routes are not installed: " + e.getMessage());
        }
        links.settle(config, ribs);
    }

    private void onAddressSettled(Link link) {
        addressesSettled = true;
        protocols.changed(link);
    }

    private void onNeighborUnreachable(Punted held) {
        protocols.report(held, IcmpError.NEIGHBOR_UNREACHABLE, 0);
    }

    private final class LinkEvents implements Links.Listener {
        private final Map<Link, OperStatus> logged = new HashMap<>();

        @Override
        public void changed(Link link) {
            if (logged.put(link, link.status()) != link.status()) {
                log.accept(link.name() + " is " + (link.status() == OperStatus.UP ? "up" : "down"));
            }
            protocols.changed(link);
        }

        @Override
        public void removed(Link link) {
            logged.remove(link);
            protocols.removed(link);
        }
    }
}
