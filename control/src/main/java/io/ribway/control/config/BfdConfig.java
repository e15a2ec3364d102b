package io.ribway.control.config;

/** Asks for a BFD session with a next hop. Where routes ask differently, the smallest of each value holds. */
public record BfdConfig(int intervalMs, int multiplier) {
    public static final BfdConfig DEFAULT = new BfdConfig(300, 3);
    public static final int MAX_INTERVAL_MS = 60_000;
    public static final int MAX_MULTIPLIER = 255;
}
