package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.shared.PortTable;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Memory;
import io.ribway.fib.ip.Family;
import io.ribway.fib.path.Action;
import io.ribway.fib.path.Adjacencies;
import io.ribway.fib.path.Groups;
import io.ribway.fib.path.Mixer;

/**
 * Chooses among the members of a group, by rendezvous hashing: a flow takes the live member that scores highest for it.
 * So when a member dies or is removed only its own flows move, and to the same place in both cases. Once no member
 * lives, the repair paths take over.
 */
final class PathSelector {
    private final Groups groups;
    private final Adjacencies adjacencies;
    private final InterfaceTable interfaces;
    private final PortTable ports;

    PathSelector(Context context) {
        groups = context.fib().groups();
        adjacencies = context.fib().adjacencies();
        interfaces = context.interfaces();
        ports = context.ports();
    }

    int select(int head, Family family, long ip, int length) {
        int first = groups.primary(head, 0);
        boolean single = Groups.memberCount(head) == 1;
        if (single && isLive(first, family)) {
            return first;
        }
        // The MAC address differs between routers, which keeps a chain of them from all splitting flows alike.
        long salt = Memory.get48(ip - Ethernet.HEADER + Ethernet.DESTINATION);
        long flow = single ? 0 : FlowHash.of(salt, family, ip, length);
        int chosen = best(head, family, flow, false);
        if (chosen == Adjacencies.NONE) {
            chosen = best(head, family, flow, true);
        }
        return chosen == Adjacencies.NONE ? first : chosen;
    }

    boolean isUp(int interfaceIndex, Family family) {
        return interfaces.has(interfaceIndex, InterfaceTable.enabledFlag(family))
                && ports.linkUp(interfaces.port(interfaceIndex));
    }

    private int best(int head, Family family, long flow, boolean repair) {
        int chosen = Adjacencies.NONE;
        long highest = -1;
        for (int member = 0; member < Groups.memberCount(head); member++) {
            int adjacency = repair ? groups.repair(head, member) : groups.primary(head, member);
            long score = Mixer.mix(flow, groups.seed(head, member)) >>> 1;
            if (score > highest && adjacency != Adjacencies.NONE && isLive(adjacency, family)) {
                highest = score;
                chosen = adjacency;
            }
        }
        return chosen;
    }

    private boolean isLive(int adjacency, Family family) {
        long action = adjacencies.action(adjacency);
        return Action.kind(action) != Action.FAILED && isUp(Action.interfaceIndex(action), family);
    }
}
