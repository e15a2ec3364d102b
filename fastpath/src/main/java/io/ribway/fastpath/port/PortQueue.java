package io.ribway.fastpath.port;

/** One worker's share of a port. Only that worker calls it; no call allocates, throws or blocks. */
public interface PortQueue {
    /** Where received buffers belong and sent ones must come from. Queues with the same pool exchange frames freely. */
    BufferPool pool();

    /** Replaces the contents of {@code frames} with what has arrived. Called on every cycle, also for upkeep. */
    void receive(Frames frames);

    /**
     * Sends frames in order, and frees those for which there is no room. The caller then resets the count.
     *
     * @return how many were sent: always the first ones
     */
    int send(Frames frames);

    /** The same for some of the frames of a burst, which stays as it is. */
    default int send(Frames burst, Picks picks) {
        return send(picks.gather(burst));
    }
}
