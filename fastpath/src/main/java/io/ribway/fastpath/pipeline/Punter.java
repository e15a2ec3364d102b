package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.rate.TokenBucket;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.Lane;
import io.ribway.fastpath.shared.PortTable;
import io.ribway.fastpath.shared.Punt;
import io.ribway.fastpath.shared.PuntClass;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A worker's rate-limited way up to the control thread. It outlives the worker's pipelines. */
public final class Punter {
    private final Lane lane;
    private final TokenBucket[] buckets;

    /** So that a flood on one link cannot keep another's gateway from being heard. Few links share one. */
    private final TokenBucket[] neighborBuckets = new TokenBucket[PortTable.SIZE];

    /** Without {@code policed}, only the size of the rings limits what goes up. */
    public Punter(Lane lane, boolean policed) {
        this.lane = lane;
        buckets = Arrays.stream(PuntClass.values())
                .map(each -> bucket(each, policed))
                .toArray(TokenBucket[]::new);
        Arrays.setAll(neighborBuckets, _ -> bucket(PuntClass.NEIGHBOR, policed));
    }

    private static TokenBucket bucket(PuntClass puntClass, boolean policed) {
        return policed ? new TokenBucket(puntClass.perSecond(), puntClass.burst()) : TokenBucket.unlimited();
    }

    /** Copies a frame up, or returns why it cannot go. */
    @Nullable
    Drop offer(Punt punt, int ingress, int argument, long frame, int length, long nowNs) {
        TokenBucket limit = punt.puntClass() == PuntClass.NEIGHBOR
                ? neighborBuckets[ingress % neighborBuckets.length]
                : buckets[punt.puntClass().ordinal()];
        if (!limit.tryTake(nowNs)) {
            return Drop.CONTROL_POLICED;
        }
        boolean taken = lane.punts(punt.puntClass()).offer(punt.ordinal(), ingress, argument, frame, length);
        return taken ? null : Drop.CONTROL_RING_FULL;
    }
}
