package io.ribway.control.rib;

import io.ribway.control.config.NextHops;
import io.ribway.fib.ip.Prefix;
import java.util.OptionalLong;

/**
 * A protocol that gives the router routes (RFC 8349 Appendix C). A new one needs an implementation of this, and an
 * identity in the {@code ribway} module with the name that its {@link Origin} has.
 */
public interface RouteSource {
    Origin origin();

    /** Hands over the routes that are new, changed or gone. The router applies them all or none. */
    void offer(Sink sink);

    /** Takes one source's routes. */
    interface Sink {
        /** Adds or replaces the source's route to {@code prefix} in the master RIB of its family. */
        void put(Prefix prefix, NextHops nextHops, OptionalLong metric);

        void remove(Prefix prefix);
    }
}
