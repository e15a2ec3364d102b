package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.shared.InterfaceTable;
import java.util.stream.IntStream;

/** The frames of a burst that belong to one family, and what the lookup found for each. */
final class Batch {
    private static final int[] ALL_SLOTS = IntStream.range(0, Frames.CAPACITY).toArray();

    final int[] slots = new int[Frames.CAPACITY];
    final int[] groups = new int[Frames.CAPACITY];
    int count;

    void add(int slot) {
        slots[count++] = slot;
    }

    void addRun(int firstSlot, int length) {
        System.arraycopy(ALL_SLOTS, firstSlot, slots, count, length);
        count += length;
    }

    /** The end of the run of frames from {@code from} on that came in on the same interface. */
    int endOfRun(int from, Burst burst) {
        if (burst.sharedIngress != InterfaceTable.NONE) {
            return count;
        }
        int ingress = burst.ingress[slots[from]];
        int end = from + 1;
        while (end < count && burst.ingress[slots[end]] == ingress) {
            end++;
        }
        return end;
    }
}
