package io.ribway.control.rib;

import io.ribway.control.config.NextHop;
import io.ribway.control.rib.Resolution.Leg;
import io.ribway.control.state.RouteState.Repair;
import io.ribway.control.state.RouteState.Via;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Chooses among a route's resolved next hops by health, then preference (RFC 9403): who carries, who repairs. */
final class PathChoice {
    private PathChoice() {}

    static Resolution among(List<NextHop> hops, List<Resolution> resolved) {
        List<Integer> ranked = IntStream.range(0, hops.size())
                .filter(i -> resolved.get(i).isReachable())
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(
                                i -> resolved.get(i).doubtful())
                        .thenComparingLong(i -> hops.get(i).preference()))
                .toList();
        if (ranked.isEmpty()) {
            return Resolution.UNREACHABLE;
        }
        int winner = ranked.getFirst();
        List<Leg> best = new ArrayList<>();
        List<Repair> standby = new ArrayList<>();
        List<Repair> doubtfulStandby = new ArrayList<>();
        boolean doubtful = resolved.get(winner).doubtful();
        for (int hop : ranked) {
            long preference = hops.get(hop).preference();
            for (Leg leg : resolved.get(hop).legs()) {
                if (resolved.get(hop).doubtful() != doubtful) {
                    doubtfulStandby.add(new Repair(leg.via(), preference));
                } else if (preference == hops.get(winner).preference()) {
                    best.add(new Leg(hop, leg.via(), leg.repair()));
                } else {
                    standby.add(new Repair(leg.via(), preference));
                }
            }
        }
        if (best.isEmpty()) {
            return Resolution.of(resolved.get(winner).special(), winner);
        }
        // An inherited repair path comes first: it is where the RIB will send the traffic once it has caught up.
        best.replaceAll(leg -> leg.repair() != null
                ? leg
                : new Leg(
                        leg.hop(),
                        leg.via(),
                        repair(leg.via(), standby)
                                .or(() -> repair(leg.via(), doubtfulStandby))
                                .orElse(null)));
        return Resolution.of(best, doubtful);
    }

    /** The most preferred other neighbour; among equals, one on another interface. */
    private static Optional<Repair> repair(Via primary, List<Repair> standby) {
        return standby.stream()
                .filter(candidate -> !candidate.via().equals(primary))
                .min(Comparator.comparingLong(Repair::metric)
                        .thenComparing(c -> c.via().outgoingInterface().equals(primary.outgoingInterface())));
    }
}
