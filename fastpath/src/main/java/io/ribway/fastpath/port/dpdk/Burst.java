package io.ribway.fastpath.port.dpdk;

import io.ribway.dpdk.ShimCalls;
import io.ribway.fastpath.port.Frames;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.agrona.BitUtil;
import org.agrona.UnsafeApi;

/**
 * The memory in which one worker exchanges frames with the shim, laid out as {@link ShimCalls} says. The shim could
 * fill a {@link Frames} itself only through a segment for each of its arrays, and making those allocates.
 */
final class Burst {
    private static final long LONGS = UnsafeApi.arrayBaseOffset(long[].class);
    private static final long INTS = UnsafeApi.arrayBaseOffset(int[].class);

    private final MemorySegment memory = Arena.ofAuto().allocate(ShimCalls.BURST_BYTES, BitUtil.CACHE_LINE_LENGTH);
    private final long base = memory.address();

    long base() {
        return base;
    }

    void copyTo(Frames frames, int count) {
        long wide = (long) count * Long.BYTES;
        long narrow = (long) count * Integer.BYTES;
        UnsafeApi.copyMemory(null, base + ShimCalls.BUFFERS, frames.buffer, LONGS, wide);
        UnsafeApi.copyMemory(null, base + ShimCalls.ADDRESSES, frames.address, LONGS, wide);
        UnsafeApi.copyMemory(null, base + ShimCalls.LENGTHS, frames.length, INTS, narrow);
    }

    void copyFrom(Frames frames) {
        long wide = (long) frames.count * Long.BYTES;
        long narrow = (long) frames.count * Integer.BYTES;
        UnsafeApi.copyMemory(frames.buffer, LONGS, null, base + ShimCalls.BUFFERS, wide);
        UnsafeApi.copyMemory(frames.address, LONGS, null, base + ShimCalls.ADDRESSES, wide);
        UnsafeApi.copyMemory(frames.length, INTS, null, base + ShimCalls.LENGTHS, narrow);
    }

    void appendFirstTo(Frames frames, int length) {
        frames.add(UnsafeApi.getLong(base + ShimCalls.BUFFERS), UnsafeApi.getLong(base + ShimCalls.ADDRESSES), length);
    }
}
