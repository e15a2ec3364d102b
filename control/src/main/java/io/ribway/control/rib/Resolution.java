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
 * @param health that of the legs
 */
record Resolution(NextHops.@Nullable Special special, int specialHop, List<Leg> legs, Health health) {
    static final Resolution UNREACHABLE = of(List.of(), Health.DOWN);

    /**
     * One equal-cost path. Two next hops may lead to the same one.
     *
     * @param hop the index of the next hop that leads here
     */
    record Leg(int hop, Via via, @Nullable Repair repair) {}

    static Resolution of(List<Leg> legs, Health health) {
        return new Resolution(null, -1, List.copyOf(legs), health);
    }

    static Resolution of(Via via, Health health) {
        return health == Health.DOWN ? UNREACHABLE : of(List.of(new Leg(0, via, null)), health);
    }

    static Resolution of(NextHops.@Nullable Special special, int hop) {
        return new Resolution(special, hop, List.of(), Health.SOUND);
    }

    boolean doubtful() {
        return health == Health.DOUBTFUL;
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
