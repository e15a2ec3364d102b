package io.ribway.control.rib;

import io.ribway.control.config.NextHop;
import io.ribway.control.rib.Resolution.Leg;
import io.ribway.control.state.RouteState.Repair;
import io.ribway.control.state.RouteState.Via;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses among a route's resolved next hops by their preference (RFC 9403): who carries traffic, and who repairs. */
final class PathChoice {
    private PathChoice() {}

    static Resolution among(List<NextHop> hops, List<Resolution> resolved) {
        List<Integer> ranked = IntStream.range(0, hops.size())
                .filter(i -> resolved.get(i).isReachable())
                .boxed()
                .sorted(Comparator.comparingLong(i -> hops.get(i).preference()))
                .toList();
        if (ranked.isEmpty()) {
            return Resolution.UNREACHABLE;
        }
        int winner = ranked.getFirst();
        List<Leg> best = new ArrayList<>();
        List<Repair> standby = new ArrayList<>();
        for (int hop : ranked) {
            long preference = hops.get(hop).preference();
            for (Leg leg : resolved.get(hop).legs()) {
                if (preference == hops.get(winner).preference()) {
                    best.add(new Leg(hop, leg.via(), leg.repair()));
                } else {
                    standby.add(new Repair(leg.via(), preference));
                }
            }
        }
        if (best.isEmpty()) {
            return new Resolution(resolved.get(winner).special(), winner, List.of());
        }
        // An inherited repair path comes first: it is where the RIB will send the traffic once it has caught up.
        best.replaceAll(leg -> leg.repair() != null ? leg : new Leg(leg.hop(), leg.via(), repair(leg.via(), standby)));
        return Resolution.of(best);
    }

    /** The most preferred other neighbour; among equals, one on another interface. */
    private static @Nullable Repair repair(Via primary, List<Repair> standby) {
        return standby.stream()
                .filter(candidate -> !candidate.via().equals(primary))
                .min(Comparator.comparingLong(Repair::metric)
                        .thenComparing(c -> c.via().outgoingInterface().equals(primary.outgoingInterface())))
                .orElse(null);
    }
}
