package io.ribway.fastpath.port;

/**
 * A burst of frames in parallel arrays. Whoever holds a frame here owns its buffer. One worker uses an instance.
 *
 * <p>At least {@link #HEADROOM} writable bytes lie before a frame as received or allocated.
 */
public final class Frames {
    /** The most frames in a burst. */
    public static final int CAPACITY = 64;

    /** Room for a VLAN tag. */
    public static final int HEADROOM = 4;

    /** Each frame's buffer, in terms that only its pool knows. */
    public final long[] buffer = new long[CAPACITY];

    /** The address of each frame's first byte, the start of the Ethernet header. */
    public final long[] address = new long[CAPACITY];

    /** Each frame's length without the frame check sequence; 0 for a frame that did not fit one buffer. */
    public final int[] length = new int[CAPACITY];

    /**
     * A hint for a queue that can prefetch: the address of a table of 4-byte entries, in which the first three bytes of
     * each received IPv4 destination are about to be looked up.
     */
    public long prefetchTable;

    /** How many entries are in use. */
    public int count;

    public void add(long frameBuffer, long frameAddress, int frameLength) {
        int index = count++;
        buffer[index] = frameBuffer;
        address[index] = frameAddress;
        length[index] = frameLength;
    }
}
