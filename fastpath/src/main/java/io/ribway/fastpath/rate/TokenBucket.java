package io.ribway.fastpath.rate;

import java.util.concurrent.TimeUnit;

/** A rate limit with a burst, kept as the time at which the bucket will be full again. One thread calls it. */
public final class TokenBucket {
    private final long tokenNs;
    private final long depthNs;
    private long fullAtNs = Long.MIN_VALUE;

    public TokenBucket(int perSecond, int burst) {
        tokenNs = TimeUnit.SECONDS.toNanos(1) / perSecond;
        depthNs = tokenNs * burst;
    }

    /** A bucket that is never empty. */
    public static TokenBucket unlimited() {
        return new TokenBucket(Integer.MAX_VALUE, 1);
    }

    public boolean tryTake(long nowNs) {
        long next = Math.max(fullAtNs, nowNs) + tokenNs;
        if (next - nowNs > depthNs) {
            return false;
        }
        fullAtNs = next;
        return true;
    }
}
