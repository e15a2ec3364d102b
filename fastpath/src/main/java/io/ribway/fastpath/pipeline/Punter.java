package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.rate.TokenBucket;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.Lane;
import io.ribway.fastpath.shared.Punt;
import io.ribway.fastpath.shared.PuntClass;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A worker's rate-limited way up to the control thread. It outlives the worker's pipelines. */
public final class Punter {
    private final Lane lane;
    private final TokenBucket[] buckets;

    /** Without {@code policed}, only the size of the rings limits what goes up. */
    public Punter(Lane lane, boolean policed) {
        this.lane = lane;
        buckets = Arrays.stream(PuntClass.values())
                .map(c -> policed ? new TokenBucket(c.perSecond(), c.burst()) : TokenBucket.unlimited())
                .toArray(TokenBucket[]::new);
    }

    /** Copies a frame up, or returns why it cannot go. */
    @Nullable
    Drop offer(Punt punt, int ingress, int argument, long frame, int length, long nowNs) {
        if (!buckets[punt.puntClass().ordinal()].tryTake(nowNs)) {
            return Drop.CONTROL_POLICED;
        }
        boolean taken = lane.punts(punt.puntClass()).offer(punt.ordinal(), ingress, argument, frame, length);
        return taken ? null : Drop.CONTROL_RING_FULL;
    }
}
