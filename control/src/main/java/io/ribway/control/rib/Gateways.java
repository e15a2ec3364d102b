package io.ribway.control.rib;

import io.ribway.control.state.RouteState;

/** Gives the RIB an adjacency for each place that its routes lead to, and keeps those neighbours resolved. */
public interface Gateways {
    /** Takes a reference. It may throw {@link io.ribway.fib.memory.FibFullException}. */
    int acquire(RouteState.Via via);

    void release(RouteState.Via via);
}
