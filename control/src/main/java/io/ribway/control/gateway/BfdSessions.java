package io.ribway.control.gateway;

import static java.util.Objects.requireNonNull;

import io.ribway.control.config.BfdConfig;
import io.ribway.control.rib.Health;
import io.ribway.control.state.BfdState;
import io.ribway.control.state.RouteState.Via;
import io.ribway.control.time.Timers;
import io.ribway.fastpath.shared.BfdTable;
import io.ribway.fastpath.shared.BfdTable.Order;
import io.ribway.fastpath.shared.BfdTable.Report;
import io.ribway.fastpath.shared.BfdTable.Wide;
import io.ribway.fastpath.shared.Liveness;
import io.ribway.fastpath.wire.Bfd;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.memory.FibFullException;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** The control thread's side of the {@link BfdTable}: it orders sessions, which the forwarder runs. */
final class BfdSessions {
    /** How long a session that is no longer wanted goes on saying so: a few packets at the slow rate. */
    private static final Duration RETIREMENT = Duration.ofSeconds(3);

    private static final int US_PER_MS = 1000;

    private final BfdTable table;
    private final Timers timers;
    private final RandomGenerator random;
    private final BitSet claimed = new BitSet();

    /** The slots whose sessions nobody wants: retiring ones, and at first those of an earlier control process. */
    private final Map<Integer, Timers.Timer> unwanted = new HashMap<>();

    private boolean inCharge;
    private long reportsSeen = -1;

    BfdSessions(BfdTable table, Timers timers, RandomGenerator random) {
        this.table = table;
        this.timers = timers;
        this.random = random;
        for (int slot = 1; slot < BfdTable.SIZE; slot++) {
            if (table.get(slot, Order.ID) != 0) {
                abandon(slot);
            }
        }
    }

    /** A slot for a neighbour: the one in which its session still runs, or else a free one. */
    int claim(int interfaceIndex, IpAddress peer) {
        int slot = unwanted.keySet().stream()
                .filter(each -> table.get(each, Order.INTERFACE) == interfaceIndex
                        && peerOf(each).equals(peer))
                .findFirst()
                .orElseGet(() -> claimed.nextClearBit(1));
        if (slot == BfdTable.SIZE) {
            throw new FibFullException("all " + (slot - 1) + " BFD sessions are in use");
        }
        Optional.ofNullable(unwanted.remove(slot)).ifPresent(Timers.Timer::cancel);
        claimed.set(slot);
        return slot;
    }

    /** Starts or changes a session. */
    void order(int slot, int interfaceIndex, IpAddress peer, IpAddress source, BfdConfig config) {
        // The id is random, as RFC 5880 section 6.8.1 advises, and unique by the slot in its low bits.
        table.order(
                slot,
                new BfdTable.Session(
                        interfaceIndex, peer, source, config.intervalMs() * US_PER_MS, config.multiplier()),
                (random.nextInt() & -BfdTable.SIZE) | slot);
    }

    /** Takes a session down administratively, so that the peer sees no failure, and later frees its slot. */
    void retire(int slot) {
        if (table.get(slot, Order.ID) == 0) {
            claimed.clear(slot);
            return;
        }
        if (!inCharge) {
            // The first change is being undone, and the old tables still rely on this session.
            abandon(slot);
            return;
        }
        table.set(slot, Order.RETIRING, 1);
        table.announceOrder();
        abandon(slot).start(RETIREMENT);
    }

    /** Retires the sessions of an earlier control process that this one has not claimed. */
    void retireInherited() {
        inCharge = true;
        List.copyOf(unwanted.keySet()).forEach(this::retire);
    }

    /** Whether some session's state or verdict has changed since the last call. */
    boolean hasNews() {
        long seen = reportsSeen;
        reportsSeen = table.reports();
        return seen != reportsSeen;
    }

    Health health(int slot) {
        return switch (table.isRunning(slot) ? table.get(slot, Report.VERDICT) : Liveness.DOUBTFUL) {
            case Liveness.SOUND -> Health.SOUND;
            case Liveness.DEAD -> Health.DOWN;
            default -> Health.DOUBTFUL;
        };
    }

    BfdState describe(int slot, Via via, BfdConfig config) {
        IpAddress peer = requireNonNull(via.address());
        if (!table.isRunning(slot)) {
            BfdState.State down = BfdState.State.DOWN;
            return new BfdState(
                    via.outgoingInterface(),
                    peer,
                    null,
                    config,
                    down,
                    down,
                    "no address to send from",
                    Duration.ZERO,
                    Duration.ZERO,
                    0,
                    0,
                    0);
        }
        return new BfdState(
                via.outgoingInterface(),
                peer,
                new IpAddress(peer.family(), table.get(slot, Wide.SOURCE_HIGH), table.get(slot, Wide.SOURCE_LOW)),
                config,
                BfdState.State.values()[table.get(slot, Report.STATE)],
                BfdState.State.values()[table.get(slot, Report.PEER_STATE)],
                diagnostic(table.get(slot, Report.DIAGNOSTIC)),
                Duration.ofNanos(table.get(slot, Wide.TRANSMIT_NS)),
                Duration.ofNanos(table.get(slot, Wide.DETECTION_NS)),
                table.get(slot, Report.FAILURES),
                table.get(slot, Wide.SENT),
                table.get(slot, Wide.RECEIVED));
    }

    private Timers.Timer abandon(int slot) {
        claimed.set(slot);
        return unwanted.computeIfAbsent(
                slot,
                _ -> timers.create(() -> {
                    table.set(slot, Order.ID, 0);
                    table.announceOrder();
                    unwanted.remove(slot);
                    claimed.clear(slot);
                }));
    }

    private IpAddress peerOf(int slot) {
        Family family = Family.values()[table.get(slot, Order.FAMILY)];
        return new IpAddress(family, table.get(slot, Wide.PEER_HIGH), table.get(slot, Wide.PEER_LOW));
    }

    private static String diagnostic(int code) {
        return switch (code) {
            case Bfd.DETECTION_TIME_EXPIRED -> "detection time expired";
            case Bfd.NEIGHBOR_SIGNALED_DOWN -> "the peer signalled down";
            case Bfd.ADMINISTRATIVELY_DOWN -> "administratively down";
            default -> "";
        };
    }
}
