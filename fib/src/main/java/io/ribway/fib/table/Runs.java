package io.ribway.fib.table;

import java.util.Arrays;

/** A {@link PackedNodes packed node} unpacked on the writer's heap, where it can change shape. */
final class Runs {
    private final int[] starts = new int[Nodes.SLOTS];
    private final int[] entries = new int[Nodes.SLOTS];
    private int count;

    int count() {
        return count;
    }

    int start(int run) {
        return starts[run];
    }

    /** The entry of each run, not a copy, so that all can move to or from a node at once. */
    int[] entries() {
        return entries;
    }

    void clear() {
        count = 0;
    }

    /** Appends a run, whose entry the caller sets. */
    void add(int start) {
        starts[count++] = start;
    }

    /** Makes a run start at {@code slot}, by cutting the one that holds it in two. */
    void splitAt(int slot) {
        int found = Arrays.binarySearch(starts, 0, count, slot);
        if (found < 0) {
            int run = -found - 1;
            System.arraycopy(starts, run, starts, run + 1, count - run);
            System.arraycopy(entries, run - 1, entries, run, count - run + 1);
            starts[run] = slot;
            count++;
        }
    }

    /** Joins neighbours that belong to the same prefix, and returns whether there were any. */
    boolean join(int depth) {
        int kept = 1;
        for (int run = 1; run < count; run++) {
            // No two links are equal, so equal entries are leaves.
            if (entries[run] != entries[kept - 1] || beginsAt(entries[run], starts[run], depth)) {
                starts[kept] = starts[run];
                entries[kept] = entries[run];
                kept++;
            }
        }
        boolean joined = kept < count;
        count = kept;
        return joined;
    }

    /** Whether a prefix of this leaf's length begins at {@code slot}, rather than reaching it from the left. */
    private static boolean beginsAt(int leaf, int slot, int depth) {
        return Integer.numberOfTrailingZeros(slot) >= depth + Nodes.STRIDE - Entry.length(leaf);
    }
}
