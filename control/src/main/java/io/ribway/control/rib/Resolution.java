package io.ribway.control.rib;

import io.ribway.control.config.NextHops;
import io.ribway.control.state.RouteState.Repair;
import io.ribway.control.state.RouteState.Via;
import io.ribway.fib.path.Groups;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where a set of next hops leads: to neighbours, to a special next hop, or nowhere.
 *
 * @param specialHop the index of the next hop that resolves to {@code special}, or -1
 * @param doubtful whether the legs are only {@linkplain Health#DOUBTFUL doubtful} ones
 */
record Resolution(NextHops.@Nullable Special special, int specialHop, List<Leg> legs, boolean doubtful) {
    static final Resolution UNREACHABLE = of(List.of(), false);

    /**
     * One equal-cost path. Two next hops may lead to the same one.
     *
     * @param hop the index of the next hop that leads here
     */
    record Leg(int hop, Via via, @Nullable Repair repair) {}

    static Resolution of(List<Leg> legs, boolean doubtful) {
        return new Resolution(null, -1, List.copyOf(legs), doubtful);
    }

    static Resolution of(Via via, Health health) {
        return health == Health.DOWN ? UNREACHABLE : of(List.of(new Leg(0, via, null)), health == Health.DOUBTFUL);
    }

    static Resolution of(NextHops.@Nullable Special special, int hop) {
        return new Resolution(special, hop, List.of(), false);
    }

    boolean isReachable() {
        return special != null || !legs.isEmpty();
    }

    /** One leg for each neighbour, as many as a group holds. */
    List<Leg> distinctLegs() {
        Set<Via> seen = new HashSet<>();
        return legs.stream()
                .filter(leg -> seen.add(leg.via()))
                .limit(Groups.MAX_MEMBERS)
                .toList();
    }
}
