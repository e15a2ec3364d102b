package io.ribway.fastpath.port;

import io.ribway.dpdk.ShimCalls;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.agrona.BitUtil;
import org.agrona.UnsafeApi;

/**
 * A burst of frames. Whoever holds a frame here owns its buffer. One worker uses an instance.
 *
 * <p>It lies off the heap, as {@link ShimCalls} draws it, so that the DPDK shim fills and reads it in place, and a loop
 * needs one register for it and no bounds checks. An index is below {@link #count}.
 *
 * <p>At least {@link #HEADROOM} writable bytes lie before a frame as received or allocated.
 */
public final class Frames {
    /** The most frames in a burst. */
    public static final int CAPACITY = ShimCalls.BURST_FRAMES;

    /** Room for a VLAN tag. */
    public static final int HEADROOM = 4;

    /** How many entries are in use. */
    public int count;

    /**
     * A port may set this to 0 when it has filled the entries. While that lasts, its buffers describe their frames
     * rightly. It is a number, so that the shim gets it without a branch.
     */
    public int reshaped;

    /** Keeps the memory from being freed. */
    private final MemorySegment memory = Arena.ofAuto().allocate(ShimCalls.BURST_BYTES, BitUtil.CACHE_LINE_LENGTH);

    private final long base = memory.address();

    public long base() {
        return base;
    }

    /** The frame's buffer, in terms that only its pool knows. */
    public long buffer(int index) {
        return UnsafeApi.getLong(cell(base, index, Long.BYTES) + ShimCalls.BUFFERS);
    }

    /** The address of the frame's first byte, the start of the Ethernet header. */
    public long address(int index) {
        return UnsafeApi.getLong(cell(base, index, Long.BYTES) + ShimCalls.ADDRESSES);
    }

    /** The frame's length without the frame check sequence; 0 for a frame that was too long for the port. */
    public int length(int index) {
        return UnsafeApi.getInt(cell(base, index, Integer.BYTES) + ShimCalls.LENGTHS);
    }

    public void setLength(int index, int length) {
        reshaped = 1;
        UnsafeApi.putInt(cell(base, index, Integer.BYTES) + ShimCalls.LENGTHS, length);
    }

    /** Takes bytes off the front of a frame, or adds some there if {@code bytes} is negative. */
    public void skip(int index, int bytes) {
        set(index, buffer(index), address(index) + bytes, length(index) - bytes);
    }

    /** Fills an entry and leaves the count alone. */
    public void set(int index, long buffer, long address, int length) {
        reshaped = 1;
        UnsafeApi.putLong(cell(base, index, Long.BYTES) + ShimCalls.BUFFERS, buffer);
        UnsafeApi.putLong(cell(base, index, Long.BYTES) + ShimCalls.ADDRESSES, address);
        UnsafeApi.putInt(cell(base, index, Integer.BYTES) + ShimCalls.LENGTHS, length);
    }

    public void add(long buffer, long address, int length) {
        set(Objects.checkIndex(count, CAPACITY), buffer, address, length);
        count++;
    }

    /** Only with an index that it knows to be small does the JIT fold this sum into the load or store. */
    static long cell(long base, int index, int cellBytes) {
        return base + (long) (index & (CAPACITY - 1)) * cellBytes;
    }
}
