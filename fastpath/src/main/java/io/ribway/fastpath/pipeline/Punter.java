package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.rate.Reserve;
import io.ribway.fastpath.rate.TokenBucket;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.Lane;
import io.ribway.fastpath.shared.PortTable;
import io.ribway.fastpath.shared.Punt;
import io.ribway.fastpath.shared.PuntClass;
import io.ribway.fastpath.shared.Ring;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Ipv4;
import io.ribway.fastpath.wire.Ipv6;
import io.ribway.fastpath.wire.Memory;
import io.ribway.linux.Alarm;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A worker's rate-limited way up to the control thread. It outlives the worker's pipelines. When a flood has used up
 * the rate of a class, what address resolution depends on still passes, out of reserves (RFC 6583 section 7).
 */
public final class Punter {
    /** Stands for a frame that has no claim on a reserve. No interface and no neighbour has this number. */
    static final int NO_CLAIM = 0;

    private final Lane lane;
    private final Alarm alarm;

    /** By class, and then by link where each link has its own rate. Few links share one. */
    private final TokenBucket[][] buckets;

    private final Reserve neighbors = new Reserve();
    private final Reserve links = new Reserve();
    private final Reserve senders = new Reserve();

    /** Without {@code policed}, only the size of the rings limits what goes up. */
    public Punter(Lane lane, Alarm alarm, boolean policed) {
        this.lane = lane;
        this.alarm = alarm;
        buckets = Arrays.stream(PuntClass.values())
                .map(each -> buckets(each, policed))
                .toArray(TokenBucket[][]::new);
    }

    private static TokenBucket[] buckets(PuntClass puntClass, boolean policed) {
        TokenBucket[] buckets = new TokenBucket[puntClass.isPerLink() ? PortTable.SIZE : 1];
        Arrays.setAll(
                buckets,
                _ -> policed ? new TokenBucket(puntClass.perSecond(), puntClass.burst()) : TokenBucket.unlimited());
        return buckets;
    }

    /**
     * Copies a frame up, or returns why it cannot go.
     *
     * @param claim of a packet to resolve, its outgoing interface; of an answer, the adjacency that may await it
     */
    @Nullable
    Drop offer(Punt punt, int ingress, int argument, int claim, long frame, int length, long nowNs) {
        TokenBucket[] limits = buckets[punt.puntClass().ordinal()];
        Ring ring = lane.punts(punt.puntClass());
        boolean withinRate = limits[ingress % limits.length].tryTake(nowNs);
        // The reserves would be of no use if a flood could fill the ring of a control thread that has fallen behind.
        if ((!withinRate || ring.isCrowded()) && !hasReserve(punt, claim, frame, nowNs)) {
            return withinRate ? Drop.CONTROL_RING_FULL : Drop.CONTROL_POLICED;
        }
        if (!ring.offer(punt.ordinal(), ingress, argument, frame, length)) {
            return Drop.CONTROL_RING_FULL;
        }
        alarm.raise();
        return null;
    }

    /** A scan empties the reserves of its link and of its sender, and with forged sources those of all senders. */
    private boolean hasReserve(Punt punt, int claim, long frame, long nowNs) {
        if (claim == NO_CLAIM) {
            return false;
        }
        return punt == Punt.RESOLVE
                ? senders.tryTake(sender(frame), nowNs) || links.tryTake(claim, nowNs)
                : neighbors.tryTake(claim, nowNs);
    }

    /** An IPv6 host can use any address of its /64. */
    private static long sender(long frame) {
        long ip = frame + Ethernet.HEADER;
        return Memory.get16(frame + Ethernet.TYPE) == Ethernet.TYPE_IPV4
                ? Memory.get32(ip + Ipv4.SOURCE)
                : Memory.get64(ip + Ipv6.SOURCE);
    }
}
