package io.ribway.perf.generator;

/**
 * How a generator keeps a router busy.
 *
 * @param window how many frames it keeps underway on each link
 * @param passes how often each frame goes through the router. More than once needs veth and the {@link Reflector}.
 */
public record Pacing(int window, int passes) {
    /** Both windows together fit the 256 slots of a veth's own ring, which two cores then fill. */
    public static final Pacing REFLECTED = new Pacing(128, 16);

    public static Pacing onePass(int window) {
        return new Pacing(window, 1);
    }
}
