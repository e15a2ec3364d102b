package io.ribway.control.neighbor;

import io.ribway.control.link.Link;
import io.ribway.control.state.InterfaceState.Reachability;
import io.ribway.control.time.Timers;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.path.Action;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One entry of the cache, and its adjacency in the FIB. */
final class Neighbor {
    final Link link;
    final IpAddress address;
    final int adjacency;
    final Timers.Timer timer;
    final Deque<Held> held = new ArrayDeque<>(0);

    Reachability state = Reachability.INCOMPLETE;

    @Nullable
    MacAddress mac;

    boolean router;

    /** Whether routes name this neighbour. Such a gateway is kept resolved, and never forgotten. */
    boolean gateway;

    /** The last MAC address that it had, or 0. It stays in the adjacency, for a successor to see. */
    long lastMac;

    Standing standing = Standing.FINE;

    /** The solicitations of the present round. */
    int solicitations;

    long staleSinceNs;

    Neighbor(Link link, IpAddress address, int adjacency, Timers timers, Consumer<Neighbor> onTimer) {
        this.link = link;
        this.address = address;
        this.adjacency = adjacency;
        timer = timers.create(() -> onTimer.accept(this));
    }

    long action() {
        int kind = switch (state) {
            case INCOMPLETE -> Action.UNRESOLVED;
            case FAILED -> Action.FAILED;
            case STALE -> Action.FORWARD_STALE;
            case REACHABLE, DELAY, PROBE, STATIC -> Action.FORWARD;
        };
        return Action.of(kind, link.index(), lastMac);
    }
}
