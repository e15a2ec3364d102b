package io.ribway.control.rib;

import io.ribway.control.config.NextHops;
import io.ribway.control.rib.Resolution.Leg;
import io.ribway.control.state.RouteState.Via;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.memory.FibFullException;
import io.ribway.fib.path.Action;
import io.ribway.fib.path.Adjacencies;
import io.ribway.fib.path.GroupWriter;
import io.ribway.fib.path.Member;
import io.ribway.fib.path.Mixer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps each path set's group in the FIB, and the references to the adjacencies in it. */
final class GroupInstaller {
    final int receiveGroup;
    final int broadcastGroup;

    private final GroupWriter groups;
    private final Gateways gateways;

    GroupInstaller(GroupWriter groups, Gateways gateways) {
        this.groups = groups;
        this.gateways = gateways;
        receiveGroup = groups.add(List.of(Member.only(Action.RECEIVE)));
        broadcastGroup = groups.add(List.of(Member.only(Action.BROADCAST)));
    }

    /** Makes the set's group say what its resolution says. If the FIB is full, nothing has changed. */
    void install(PathSet paths) {
        Resolution old = paths.installed;
        if (paths.resolution.equals(old)) {
            return;
        }
        List<Via> acquired = new ArrayList<>();
        try {
            List<Member> members = members(paths.resolution, acquired);
            if (old == null) {
                paths.group = groups.add(members);
            } else {
                groups.set(paths.group, members);
            }
        } catch (FibFullException e) {
            acquired.forEach(via -> gateways.release(via));
            throw e;
        }
        paths.installed = paths.resolution;
        release(old);
    }

    /** Removes the group of a set that no prefix uses any more. */
    void uninstall(PathSet paths) {
        if (paths.installed != null) {
            groups.remove(paths.group);
            release(paths.installed);
            paths.installed = null;
        }
    }

    private List<Member> members(Resolution resolution, List<Via> acquired) {
        if (resolution.legs().isEmpty()) {
            return List.of(Member.only(fixedAdjacency(resolution.special())));
        }
        List<Member> members = new ArrayList<>();
        for (Leg leg : resolution.distinctLegs()) {
            int primary = acquire(leg.via(), acquired);
            int repair = leg.repair() == null
                    ? Adjacencies.NONE
                    : acquire(leg.repair().via(), acquired);
            members.add(new Member(primary, repair, seed(leg.via())));
        }
        return members;
    }

    private int acquire(Via via, List<Via> acquired) {
        int adjacency = gateways.acquire(via);
        acquired.add(via);
        return adjacency;
    }

    private void release(@Nullable Resolution resolution) {
        for (Leg leg : resolution == null ? List.<Leg>of() : resolution.distinctLegs()) {
            gateways.release(leg.via());
            if (leg.repair() != null) {
                gateways.release(leg.repair().via());
            }
        }
    }

    /** The same in every run, so that flows keep their paths across a restart. */
    private static int seed(Via via) {
        IpAddress address = via.address();
        long seed = Mixer.mix(0, via.outgoingInterface().hashCode());
        return (int) (address == null ? seed : Mixer.mix(Mixer.mix(seed, address.high()), address.low()));
    }

    private static int fixedAdjacency(NextHops.@Nullable Special special) {
        return switch (special) {
            case null -> Action.NO_ROUTE;
            case BLACKHOLE -> Action.BLACKHOLE;
            case UNREACHABLE -> Action.UNREACHABLE;
            case PROHIBIT -> Action.PROHIBIT;
            case RECEIVE -> Action.RECEIVE;
        };
    }
}
