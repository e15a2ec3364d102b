package io.ribway.fastpath.port;

import org.agrona.UnsafeApi;

/**
 * Some of the frames of a burst, as a list of 4-byte cells in native memory. The lowest byte of a cell is the frame's
 * slot in the burst. The rest belongs to whoever made the list. One worker uses an instance.
 */
public final class Picks {
    public static final long BYTES = (long) Frames.CAPACITY * Integer.BYTES;

    /** How many cells are in use. */
    public int count;

    /** The address of the first cell. */
    public long base;

    private final Frames gathered = new Frames();

    /** The address of a cell of the list at {@code base}. */
    public static long cell(long base, int index) {
        return Frames.cell(base, index, Integer.BYTES);
    }

    public int get(int index) {
        return UnsafeApi.getInt(cell(base, index));
    }

    public void set(int index, int cell) {
        UnsafeApi.putInt(cell(base, index), cell);
    }

    public int slot(int index) {
        return get(index) & (Frames.CAPACITY - 1);
    }

    /** The picked frames side by side, until the next call. */
    Frames gather(Frames burst) {
        for (int i = 0; i < count; i++) {
            int slot = slot(i);
            gathered.set(i, burst.buffer(slot), burst.address(slot), burst.length(slot));
        }
        gathered.count = count;
        return gathered;
    }
}
