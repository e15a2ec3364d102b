package io.ribway.perf.generator;

import io.ribway.fastpath.port.Frames;

/** The generator's end of one link. No call allocates or blocks. */
interface Cable {
    /** The most frames that are sent at once. A call that receives fewer has left none behind. */
    int BURST = 64;

    /** Queues a frame of the {@link Stock}. One for which there is no room is lost, as at a NIC. */
    void offer(long address, int length);

    /** Sends what has been offered: at most {@link #BURST} frames. */
    void flush();

    /** Replaces the contents of {@code frames} with what has arrived. They can be read until the next call. */
    void receive(Frames frames);
}
