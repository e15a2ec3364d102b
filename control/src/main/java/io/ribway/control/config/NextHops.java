package io.ribway.control.config;

import java.util.List;

/** Where a route sends its packets: the {@code next-hop-options} of RFC 8349. */
public sealed interface NextHops {
    /** The next hops, of which a special route has none. */
    List<NextHop> hops();

    /** One next hop. */
    record Simple(NextHop hop) implements NextHops {
        @Override
        public List<NextHop> hops() {
            return List.of(hop);
        }
    }

    /** Several next hops. The most preferred reachable ones share the traffic, and the next best repair them. */
    record Multiple(List<NextHop> hops) implements NextHops {
        /** The most next hops of one route. */
        public static final int MAX_HOPS = 64;

        public Multiple {
            hops = List.copyOf(hops);
        }
    }

    /** No next hop: the router itself deals with the packet. */
    enum Special implements NextHops {
        BLACKHOLE,
        UNREACHABLE,
        PROHIBIT,
        RECEIVE;

        @Override
        public List<NextHop> hops() {
            return List.of();
        }
    }
}
