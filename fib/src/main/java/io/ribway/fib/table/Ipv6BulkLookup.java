package io.ribway.fib.table;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * Takes a burst of addresses down an {@link Ipv6Table} side by side, a level at a time. One thread uses an instance.
 *
 * <p>While many addresses are at flat nodes, the whole burst takes each step, in two loops. One only loads, so that a
 * processor keeps many cache misses under way at once. The other only computes, without a branch and with one index
 * for all its arrays, so that the JIT makes vector instructions of it. Addresses that come to no value that way then
 * take the long one, from the top.
 */
public final class Ipv6BulkLookup {
    private static final int WIDTH = 256;

    /** The long way costs an address about this many times what a step costs one of a whole burst. */
    private static final int LONG_WAY_COST = 64;

    /** The depth down to which a key has the bits of an address. */
    private static final int KEY_END = Ipv6Table.FIRST_LEVEL_BITS + Integer.SIZE;

    private static final int[] NO_MARKS = new int[WIDTH];

    private final MemorySegment memory;
    private final TableLayout layout;
    private final TrieReader reader;
    private final Prefetcher prefetcher;

    /** For each address: the 32 bits after the first level's, and the {@link Narrow} entry that it has come to. */
    private final int[] keys = new int[WIDTH];

    private final int[] entries = new int[WIDTH];

    /** Where its next entry lies, and that entry. An address that is at no link loads from offset 0, to no effect. */
    private final int[] nextOffsets = new int[WIDTH];

    private final int[] nextEntries = new int[WIDTH];

    /** One for each address that is at no value. */
    private final int[] marks = new int[WIDTH];

    /** The addresses that take the long way. */
    private final int[] places = new int[WIDTH];

    Ipv6BulkLookup(MemorySegment memory, TableLayout layout, TrieReader reader, Prefetcher.Maker prefetchers) {
        this.memory = memory;
        this.layout = layout;
        this.reader = reader;
        prefetcher = prefetchers.over(nextOffsets, Integer.numberOfTrailingZeros(Narrow.BYTES));
    }

    /** Looks up the addresses at {@code [from..to)} into the same places of {@code values}. */
    public void lookup(int table, long[] highs, long[] lows, int[] values, int from, int to) {
        long defaultRoute = layout.defaultRoute(table);
        long fallback = DefaultRoute.load(memory, defaultRoute);
        for (int start = from; start < to; start += WIDTH) {
            int count = Math.min(WIDTH, to - start);
            enter(layout.narrow(layout.firstEntry(table, 0)), highs, start, count);
            int others = markOthers(count);
            if (areMany(others, count)) {
                others = descend(highs, start, count);
            }
            if (others > 0) {
                listMarked(others);
                takeLongWay(table, highs, lows, start, others);
            }
            takeValues(count, DefaultRoute.value(fallback));
            System.arraycopy(entries, 0, values, start, count);
        }
        if (!DefaultRoute.stillHolds(memory, defaultRoute, fallback)) {
            for (int i = from; i < to; i++) {
                values[i] = reader.lookup(table, highs[i], lows[i]);
            }
        }
    }

    private void enter(long firstLevel, long[] highs, int start, int count) {
        for (int i = 0; i < count; i++) {
            long slot = highs[start + i] >>> (Long.SIZE - Ipv6Table.FIRST_LEVEL_BITS);
            entries[i] = Narrow.load(memory, firstLevel + slot * Narrow.BYTES);
        }
    }

    /** Returns how many addresses have come to no value. */
    private int descend(long[] highs, int start, int count) {
        takeKeys(highs, start, count);
        int others = count;
        int depth = Ipv6Table.FIRST_LEVEL_BITS;
        for (; depth < layout.flatDepthEnd() && areMany(others, count); depth += Nodes.STRIDE) {
            aim(count, (int) layout.narrow(layout.flatNode(depth, 0)), KEY_END - Nodes.STRIDE - depth);
            // The first nodes are few, and stay in the caches.
            if (depth > Ipv6Table.FIRST_LEVEL_BITS) {
                prefetcher.entries(memory.address(), 0, count);
            }
            VarHandle.acquireFence();
            loadNext(count);
            followLinks(count);
            others = markOthers(count);
        }
        return others;
    }

    private void takeKeys(long[] highs, int start, int count) {
        for (int i = 0; i < count; i++) {
            keys[i] = (int) (highs[start + i] >>> (Long.SIZE - KEY_END));
        }
    }

    private void aim(int count, int firstNode, int slotShift) {
        for (int i = 0; i < count; i++) {
            int node = firstNode + (entries[i] - Narrow.FIRST_LINK) * FlatNodes.BYTES;
            int slot = (keys[i] >>> slotShift) & (Nodes.SLOTS - 1);
            nextOffsets[i] = (node + slot * Narrow.BYTES) & Narrow.linkMask(entries[i]);
        }
    }

    private void loadNext(int count) {
        for (int i = 0; i < count; i++) {
            nextEntries[i] = Narrow.load(memory, Integer.toUnsignedLong(nextOffsets[i]));
        }
    }

    private void followLinks(int count) {
        for (int i = 0; i < count; i++) {
            entries[i] ^= (entries[i] ^ nextEntries[i]) & Narrow.linkMask(entries[i]);
        }
    }

    private static boolean areMany(int some, int count) {
        return some * LONG_WAY_COST >= count;
    }

    /** Returns how many addresses are not at values. */
    private int markOthers(int count) {
        int others = 0;
        for (int i = 0; i < count; i++) {
            int mark = Narrow.oneUnlessValue(entries[i]);
            marks[i] = mark;
            others += mark;
        }
        return others;
    }

    /** Marks are mostly far apart, and the JVM compares arrays with vector instructions. */
    private void listMarked(int others) {
        int from = 0;
        for (int i = 0; i < others; i++) {
            places[i] = from + Arrays.mismatch(marks, from, WIDTH, NO_MARKS, from, WIDTH);
            from = places[i] + 1;
        }
    }

    /** Leaves a whole {@link Entry} for each listed address. They still go side by side, in case they are many. */
    private void takeLongWay(int table, long[] highs, long[] lows, int start, int count) {
        for (int i = 0; i < count; i++) {
            entries[places[i]] = reader.enter(table, highs[start + places[i]]);
        }
        int left = count;
        for (int depth = Ipv6Table.FIRST_LEVEL_BITS; left > 0; depth += Nodes.STRIDE) {
            left = stepListed(left, depth < Long.SIZE ? highs : lows, start, depth);
        }
    }

    /** Moves on those that are at links, and keeps only them in the list. */
    private int stepListed(int count, long[] halves, int start, int depth) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int place = places[i];
            if (Entry.isLink(entries[place])) {
                entries[place] = reader.follow(entries[place], halves[start + place], depth);
                places[kept++] = place;
            }
        }
        return kept;
    }

    private void takeValues(int count, int fallback) {
        for (int i = 0; i < count; i++) {
            entries[i] = Entry.valueOr(entries[i], fallback);
        }
    }
}
