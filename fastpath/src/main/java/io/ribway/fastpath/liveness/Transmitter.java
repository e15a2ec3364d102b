package io.ribway.fastpath.liveness;

/** A worker's way to send a frame of the router's own. */
public interface Transmitter {
    /** What {@link #prepare} returns when it has no buffer. */
    long NO_BUFFER = 0;

    /** The address of a new frame for the caller to fill in and then send, or {@link #NO_BUFFER}. */
    long prepare(int egress, int length);

    /** Sends the prepared frame, or counts that there was none. */
    void originate(int egress);
}
