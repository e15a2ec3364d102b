package io.ribway.control;

import io.ribway.control.config.ChangeRefusedException;
import io.ribway.control.config.ConfigChange;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.event.EventFeed;
import io.ribway.control.event.RouterEvent;
import io.ribway.control.forwarder.ForwarderClient;
import io.ribway.control.forwarder.ForwarderClient.Punted;
import io.ribway.control.forwarder.Inheritance;
import io.ribway.control.gateway.GatewayWatch;
import io.ribway.control.host.Host;
import io.ribway.control.host.Twins;
import io.ribway.control.icmp.IcmpError;
import io.ribway.control.link.Addresses;
import io.ribway.control.link.Link;
import io.ribway.control.link.Links;
import io.ribway.control.neighbor.Neighbors;
import io.ribway.control.rib.Repairs;
import io.ribway.control.rib.Ribs;
import io.ribway.control.rib.RouteExchange;
import io.ribway.control.rib.RouteSource;
import io.ribway.control.rib.Switchovers;
import io.ribway.control.source.StaticRoutes;
import io.ribway.control.state.InterfaceState.OperStatus;
import io.ribway.control.state.RouteState.Via;
import io.ribway.control.state.RouterState;
import io.ribway.control.state.Vitals;
import io.ribway.control.tap.HeldDrops;
import io.ribway.control.tap.Narrator;
import io.ribway.control.tap.RouteNamer;
import io.ribway.control.tap.Taps;
import io.ribway.control.text.Printable;
import io.ribway.control.time.Timers;
import io.ribway.fastpath.port.BufferCount;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fib.FibWriter;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.memory.FibFullException;
import java.io.IOException;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** A change's way from configuration to FIB, and the control thread's cycle. One thread calls it. */
public final class Router {
    private final ForwarderClient forwarder;
    private final Tables tables;
    private final Inheritance inheritance;
    private final Consumer<String> log;
    private final Timers timers;
    private final FibWriter fib;
    private final HugePages hugePages;
    private final Links links;
    private final Neighbors neighbors;
    private final GatewayWatch gateways;
    private final Ribs ribs;
    private final LinkProtocols protocols;
    private final Host host;
    private final EventFeed feed = new EventFeed();
    private final InstantSource wallClock;
    private final Switchovers switchovers;
    private final RouteExchange exchange;
    private final Taps taps;
    private RouterConfig config = RouterConfig.EMPTY;
    private boolean linksStirred;

    /** A forwarder that already runs goes on with the tables that it has until the first change has been made. */
    public Router(Surroundings outside) throws IOException {
        forwarder = outside.forwarder();
        tables = outside.tables();
        wallClock = outside.wallClock();
        inheritance = Inheritance.from(forwarder.requests());
        log = line -> outside.log().accept(Printable.of(line));
        timers = new Timers(outside.clock(), outside.random());
        fib = new FibWriter(tables.fib(), forwarder);
        hugePages = new HugePages(fib);
        Events events = new Events();
        Addresses addresses = new Addresses(fib.adjacencies(), inheritance, timers, log, events::addressSettled);
        links = new Links(
                new Links.Wiring(
                        forwarder,
                        inheritance,
                        outside.ports(),
                        tables.interfaces(),
                        addresses,
                        timers,
                        outside.wallClock()),
                events);
        neighbors = new Neighbors(links, forwarder, fib.adjacencies(), timers, log, events);
        gateways = new GatewayWatch(new GatewayWatch.Wiring(
                links,
                neighbors,
                fib.adjacencies(),
                forwarder.channel(),
                timers,
                outside.random(),
                log,
                wallClock,
                feed));
        ribs = new Ribs(fib, tables.fib().capacity(), gateways, outside.wallClock());
        exchange = new RouteExchange(ribs, gateways, hugePages::follow);
        switchovers = new Switchovers(ribs, gateways, wallClock, feed::publish);
        taps = new Taps(forwarder.channel().taps(), outside.clock(), wallClock);
        forwarder.onDrop(new HeldDrops(forwarder.channel(), tables.interfaces(), outside.clock())::tell);
        protocols = new LinkProtocols(links, addresses, neighbors, ribs, timers);
        host = outside.host() == null ? Host.NONE : new Twins(outside.host(), links, forwarder, timers, log);
    }

    /** Makes a change, all or nothing, and returns once the workers use it. */
    public void apply(ConfigChange change) throws ChangeRefusedException {
        apply(change, List.of());
    }

    /** The same, together with what some sources offer. */
    public void apply(ConfigChange change, List<? extends RouteSource> sources) throws ChangeRefusedException {
        prepare(change, sources);
        if (forwarder.hasPublished()) {
            forwarder.synchronize();
        } else {
            takeOver();
        }
    }

    /**
     * Makes a change, but does not wait for the workers. After the first, learnt routes can still be added through the
     * {@link #exchange} before {@link #takeOver} gives the workers this router's FIB.
     */
    public void prepare(ConfigChange change, List<? extends RouteSource> sources) throws ChangeRefusedException {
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
            // Which links wait to be restored is known only once they have settled.
            linksStirred |= linksChange || !next.waitToRestore().equals(config.waitToRestore());
            config = next;
            forwarder.channel().setWaitToRestoreNs(next.waitToRestore().toNanos());
        } finally {
            if (linksChange) {
                links.settle(config, ribs);
                taps.follow(links.all());
            }
        }
        followEvents();
        if (linksChange || !forwarder.hasPublished()) {
            host.follow();
        }
        if (linksChange && forwarder.hasPublished()) {
            forwarder.requests().startReceiving();
        }
    }

    /** Swaps in this router's tables, which is done once, and returns when the workers use them. */
    public void takeOver() {
        inheritance.forEachAdjacency(neighbors::inherit);
        followEvents();
        forwarder.publish(tables);
        gateways.retireInherited();
        inheritance.close();
        forwarder.requests().startReceiving();
        forwarder.synchronize();
    }

    /** Takes what a source offers, all or nothing, and returns once the workers use it. */
    public void load(RouteSource source) throws ChangeRefusedException {
        apply(new ConfigChange(config, List.of()), List.of(source));
    }

    /** One cycle: the forwarder's health, the paths' health, packets, timers, freed memory. Returns the work done. */
    public int doWork() {
        forwarder.requests().watch();
        return followEvents() + forwarder.poll(protocols::receive) + timers.fire() + fib.collect();
    }

    /** When the next timer is due, or {@link Long#MAX_VALUE}. */
    public long nextDeadlineNs() {
        return timers.nextDeadlineNs();
    }

    /** Sleeps for at most this long: until a timer is due, the forwarder has news, or {@link #wake} is called. */
    public void sleep(long longestNs) {
        long nowNs = timers.nowNs();
        long endNs = Math.min(timers.nextDeadlineNs(), nowNs + longestNs);
        forwarder.channel().controlAlarm().await(Math.max(0, endNs - nowNs));
    }

    /** Any thread may call this, while the channel is open. */
    public void wake() {
        forwarder.channel().controlAlarm().raise();
    }

    /** A view for the calling thread alone. */
    public RouterState state() {
        return new LiveState(config, links, neighbors, gateways, ribs);
    }

    /** Its cost grows with the interfaces and the distinct sets of next hops, and not with routes or neighbours. */
    public Vitals vitals() {
        return new Vitals(
                links.all().stream()
                        .map(link -> links.describe(link, _ -> List.of()))
                        .toList(),
                gateways.sessions(),
                state().ribs(),
                Repairs.in(ribs, gateways),
                neighbors.count(),
                tables.fib().capacity());
    }

    /** For the calling thread alone. */
    public RouteExchange exchange() {
        return exchange;
    }

    /** Any thread may use them. */
    public Taps taps() {
        return taps;
    }

    /** For the calling thread alone. */
    public Narrator narrator() {
        return new Narrator(taps, new RouteNamer(links, tables, ribs));
    }

    public List<BufferCount> buffers() {
        return forwarder.requests().countBuffers();
    }

    /** Any thread may use the feed. */
    public EventFeed events() {
        return feed;
    }

    /** Says goodbye on the links, and stops the forwarder. */
    public void stop() {
        protocols.stop();
        forwarder.synchronize();
        host.stop();
        forwarder.requests().stop();
    }

    private void changeRibs(Runnable edits) throws ChangeRefusedException {
        try {
            ribs.change(edits);
        } catch (FibFullException e) {
            throw new ChangeRefusedException(String.valueOf(e.getMessage()), e);
        }
        hugePages.follow();
    }

    /** The workers have switched by themselves. This makes the RIBs catch up, and choose the next repair paths. */
    private int followEvents() {
        boolean linksChanged = links.followCarrier() || linksStirred;
        Set<Via> changedGateways = gateways.poll();
        if (!linksChanged && changedGateways.isEmpty()) {
            return 0;
        }
        linksStirred = false;
        switchovers.watch(() -> reconverge(changedGateways));
        return 1;
    }

    private void reconverge(Set<Via> changedGateways) {
        try {
            ribs.follow(() -> {
                ribs.attach(links.attachments(config)::of);
                ribs.resolveAgain(changedGateways);
            });
        } catch (FibFullException e) {
            log.accept("some routes are not installed: " + e.getMessage());
        }
        links.settle(config, ribs);
        hugePages.follow();
    }

    /** Passes on what one part of the router notices to the others. */
    private final class Events implements Links.Listener, Neighbors.Listener {
        private final Map<Link, OperStatus> logged = new HashMap<>();

        @Override
        public void changed(Link link) {
            OperStatus before = logged.put(link, link.status());
            boolean up = link.status() == OperStatus.UP;
            if (up != (before == OperStatus.UP)) {
                feed.publish(new RouterEvent.LinkChanged(wallClock.instant(), link.name(), up));
            }
            if (before != link.status()) {
                log.accept(link.name() + " is " + (up ? "up" : "down"));
            }
            protocols.changed(link);
            gateways.linkChanged();
        }

        @Override
        public void restored(Link link) {
            linksStirred = true;
        }

        @Override
        public void removed(Link link) {
            logged.remove(link);
            protocols.removed(link);
        }

        @Override
        public void unreachable(Punted held) {
            protocols.report(held, IcmpError.NEIGHBOR_UNREACHABLE, 0);
        }

        @Override
        public void standingChanged(Link link, IpAddress gateway) {
            gateways.neighborChanged(link, gateway);
        }

        void addressSettled(Link link) {
            linksStirred = true;
            changed(link);
            host.addressSettled();
        }
    }
}
