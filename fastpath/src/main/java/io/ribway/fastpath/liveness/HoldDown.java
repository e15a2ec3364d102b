package io.ribway.fastpath.liveness;

import io.ribway.fastpath.shared.Liveness;

/**
 * Keeps a path that has failed in doubt until it has been back for the wait-to-restore time. Each failure within that
 * wait doubles it, up to four times its length. A path that comes up for the first time waits for nothing.
 */
public final class HoldDown {
    private static final int MAX_DOUBLINGS = 2;

    private boolean up;
    private boolean held;
    private int doublings;
    private long releaseNs;

    /** Takes the path's present state, and returns its {@link Liveness}. */
    public int update(boolean nowUp, long nowNs, long waitToRestoreNs) {
        if (nowUp && !up) {
            releaseNs = nowNs + (waitToRestoreNs << doublings);
        } else if (up && !nowUp) {
            doublings = held ? Math.min(doublings + 1, MAX_DOUBLINGS) : 0;
            held = true;
        }
        up = nowUp;
        held &= !up || nowNs < releaseNs;
        if (!up) {
            return Liveness.DEAD;
        }
        return held ? Liveness.DOUBTFUL : Liveness.SOUND;
    }

    /** Whether the path is in doubt, or will be when it comes up. */
    public boolean isHeld() {
        return held;
    }

    /** When a path that is up and held will be trusted again. */
    public long releaseNs() {
        return releaseNs;
    }

    public void reset() {
        up = false;
        held = false;
        doublings = 0;
    }
}
