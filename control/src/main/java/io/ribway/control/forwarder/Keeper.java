package io.ribway.control.forwarder;

import org.jspecify.annotations.Nullable;

/** Looks after the forwarder's process, or whatever stands in for one. */
public interface Keeper {
    /** Lets the forwarder run for a moment. */
    void pause();

    /** Why the forwarder is no longer working, or null if it is. It is called in every cycle. */
    @Nullable
    String fault();

    /**
     * Ends the forwarder for good, runs {@code whileAbsent}, and starts an empty one on the same channel.
     *
     * @throws ForwarderLostException if that is no use any more
     */
    void replace(String fault, Runnable whileAbsent);
}
