package io.ribway.fastpath.port.xdp;

import io.ribway.linux.xdp.RingMemory;
import io.ribway.linux.xdp.XdpSocket;
import org.agrona.UnsafeApi;

/**
 * Our end of a ring that is shared with the kernel. Each end advances its own 32-bit counter.
 *
 * <pre>
 * receive and send rings:      | offset: 8 bytes | length: 4 | options: 4 |
 * fill and completion rings:   | offset: 8 bytes |
 * </pre>
 */
final class SharedRing {
    static final int LENGTH = 8;

    static final int OPTIONS = 12;
    static final int DESCRIPTOR_BYTES = 16;

    /** The option that says that the frame goes on in the next descriptor. */
    static final int CONTINUED = 1;

    static final int NEED_WAKEUP = 1;

    private static final int PLACE_SHIFT = 48;

    private final long ours;
    private final long theirs;
    private final long entries;
    private final long flags;
    private int position;

    private SharedRing(RingMemory memory, long ours, long theirs) {
        this.ours = ours;
        this.theirs = theirs;
        entries = memory.entries();
        flags = memory.flags();
    }

    static SharedRing toKernel(RingMemory memory) {
        return new SharedRing(memory, memory.producer(), memory.consumer());
    }

    static SharedRing fromKernel(RingMemory memory) {
        return new SharedRing(memory, memory.consumer(), memory.producer());
    }

    /** In a ring from the kernel, the entries that we have not taken. */
    int arrived() {
        return UnsafeApi.getIntAcquire(null, theirs) - position;
    }

    /** In a ring to the kernel, the entries that it has not taken, or not yet said so. */
    int pending() {
        return position - UnsafeApi.getIntAcquire(null, theirs);
    }

    /** The address of the entry {@code ahead} past our counter, in a receive or send ring. */
    long descriptor(int ahead) {
        return entries + slot(ahead) * DESCRIPTOR_BYTES;
    }

    /** The kernel gives a received frame as its buffer's offset, with its own place in that in the upper 16 bits. */
    static long frameOffset(long descriptor) {
        long word = UnsafeApi.getLong(descriptor);
        return (word & ((1L << PLACE_SHIFT) - 1)) + (word >>> PLACE_SHIFT);
    }

    /** Fills a descriptor. One store takes the length and the options, since both architectures are little-endian. */
    void describe(int ahead, long offset, int length, int options) {
        long descriptor = descriptor(ahead);
        UnsafeApi.putLong(descriptor, offset);
        UnsafeApi.putLong(descriptor + LENGTH, (long) options << Integer.SIZE | length);
    }

    /** The address of an entry in a fill or completion ring. */
    long offset(int ahead) {
        return entries + slot(ahead) * Long.BYTES;
    }

    void advance(int count) {
        position += count;
        UnsafeApi.putIntRelease(null, ours, position);
    }

    /** Whether the kernel looks at this ring again only after a system call. */
    boolean needsWakeup() {
        return (UnsafeApi.getIntAcquire(null, flags) & NEED_WAKEUP) != 0;
    }

    private long slot(int ahead) {
        return ((long) position + ahead) & (XdpSocket.RING_SIZE - 1);
    }
}
