package io.ribway.control.rib;

import io.ribway.control.config.NextHop;
import io.ribway.control.rib.Resolution.Leg;
import io.ribway.control.state.RouteState.Repair;
import io.ribway.control.state.RouteState.Via;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses among a route's resolved next hops by health, then preference (RFC 9403): who carries, who repairs. */
final class PathChoice {
    private record Rank(Health health, long preference) {
        static final Comparator<Rank> BEST_FIRST =
                Comparator.comparing(Rank::health, Comparator.reverseOrder()).thenComparingLong(Rank::preference);
    }

    private record Standby(Via via, Rank rank) {}

    private PathChoice() {}

    static Resolution among(List<NextHop> hops, List<Resolution> resolved) {
        IntFunction<Rank> rankOf =
                hop -> new Rank(resolved.get(hop).health(), hops.get(hop).preference());
        int winner = IntStream.range(0, hops.size())
                .filter(hop -> resolved.get(hop).isReachable())
                .boxed()
                .min(Comparator.comparing(rankOf::apply, Rank.BEST_FIRST))
                .orElse(-1);
        if (winner < 0) {
            return Resolution.UNREACHABLE;
        }
        List<Leg> best = new ArrayList<>();
        List<Standby> standby = new ArrayList<>();
        for (int hop = 0; hop < hops.size(); hop++) {
            for (Leg leg : resolved.get(hop).legs()) {
                if (rankOf.apply(hop).equals(rankOf.apply(winner))) {
                    best.add(new Leg(hop, leg.via(), leg.repair()));
                } else {
                    standby.add(new Standby(leg.via(), rankOf.apply(hop)));
                }
            }
        }
        if (best.isEmpty()) {
            return Resolution.of(resolved.get(winner).special(), winner);
        }
        // An inherited repair path comes first: it is where the RIB will send the traffic once it has caught up.
        best.replaceAll(leg -> leg.repair() != null ? leg : new Leg(leg.hop(), leg.via(), repair(leg.via(), standby)));
        return Resolution.of(best, resolved.get(winner).health());
    }

    /** The best other neighbour; among equals, one on another interface. */
    private static @Nullable Repair repair(Via primary, List<Standby> standby) {
        return standby.stream()
                .filter(candidate -> !candidate.via().equals(primary))
                .min(Comparator.comparing(Standby::rank, Rank.BEST_FIRST)
                        .thenComparing(each -> each.via().outgoingInterface().equals(primary.outgoingInterface())))
                .map(chosen -> new Repair(chosen.via(), chosen.rank().preference()))
                .orElse(null);
    }
}
