package io.ribway.fastpath.shared;

/** How far the forwarder trusts a port or a neighbour. The numbers rise with the trust, and zeroed memory has none. */
public final class Liveness {
    public static final int DEAD = 0;

    /** It may work, but is not proven, or has only just come back: a path of last resort. */
    public static final int DOUBTFUL = 1;

    public static final int SOUND = 2;

    private Liveness() {}
}
