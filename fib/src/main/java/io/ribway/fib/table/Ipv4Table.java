package io.ribway.fib.table;

import io.ribway.fib.ip.Family;
import io.ribway.fib.memory.Reclaimer;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * A reader's view of the IPv4 tables, in DIR-24-8 form: the first 24 bits of an address pick a {@link Narrow} entry of
 * the first level, and where that /24 holds longer prefixes, the last 8 pick one of a {@link Nodes node}.
 *
 * <p>Any number of threads may look up at once. A lookup never writes to the table, allocates or waits.
 */
public final class Ipv4Table {
    private static final int FIRST_LEVEL_BITS = 24;

    private final MemorySegment memory;
    private final TableLayout layout;
    private final TrieReader reader;
    private final MemorySegment[] firstLevels;

    /** Views {@code memory}, which has {@link #bytesFor} bytes. All zero means empty. */
    public Ipv4Table(MemorySegment memory, TableCapacity capacity) {
        this.memory = memory;
        this.layout = layoutFor(capacity);
        layout.check(memory);
        reader = new TrieReader(memory, layout);
        firstLevels = new MemorySegment[capacity.tables()];
        Arrays.setAll(firstLevels, table -> memory.asSlice(table * layout.firstLevelBytes(), layout.firstLevelBytes()));
    }

    /** The address space to set aside, a multiple of 2 MiB. Most of it is never touched. */
    public static long bytesFor(TableCapacity capacity) {
        return layoutFor(capacity).totalBytes();
    }

    /** The value of the longest prefix that holds the address, or {@link TableWriter#NO_MATCH}. */
    public int lookup(int table, int address) {
        return reader.lookup(table, (long) address << Integer.SIZE, 0);
    }

    /** Looks up {@code addresses[from..to)} into the same places of {@code values}, which is another array. */
    public void lookup(int table, int[] addresses, int[] values, int from, int to) {
        long defaultRoute = layout.defaultRoute(table);
        long fallback = DefaultRoute.load(memory, defaultRoute);
        loadEntries(firstLevels[table], addresses, values, from, to);
        if (!takeValues(DefaultRoute.value(fallback), values, from, to)) {
            for (int i = findOther(values, from, to); i < to; i = findOther(values, i + 1, to)) {
                values[i] = lookup(table, addresses[i]);
            }
        }
        if (!DefaultRoute.stillHolds(memory, defaultRoute, fallback)) {
            for (int i = from; i < to; i++) {
                values[i] = lookup(table, addresses[i]);
            }
        }
    }

    /** The means for one thread to look up the addresses in an array faster, where the table exceeds the caches. */
    public Ipv4BulkLookup newBulkLookup(int[] addresses, Prefetcher.Maker prefetchers) {
        return new Ipv4BulkLookup(this, addresses, prefetchers.over(addresses, Integer.SIZE - FIRST_LEVEL_BITS));
    }

    /** The one writer that this memory ever has. The tables must still be empty. */
    public TableWriter newWriter(Reclaimer reclaimer) {
        return new TrieWriter(memory, layout, reclaimer);
    }

    long firstLevelAddress(int table) {
        return firstLevels[table].address();
    }

    /** The fewer instructions this loop has, the more of its cache misses a processor keeps under way at once. */
    private static void loadEntries(MemorySegment firstLevel, int[] addresses, int[] entries, int from, int to) {
        for (int i = from; i < to; i++) {
            entries[i] =
                    Narrow.load(firstLevel, (Integer.toUnsignedLong(addresses[i]) >>> Nodes.STRIDE) * Narrow.BYTES);
        }
    }

    /** Gives empty entries the default, and returns whether all were values. The JIT vectorises this loop. */
    private static boolean takeValues(int fallback, int[] entries, int from, int to) {
        int others = 0;
        for (int i = from; i < to; i++) {
            others |= Narrow.oneUnlessValue(entries[i]);
            entries[i] = Entry.valueOr(entries[i], fallback);
        }
        return others == 0;
    }

    private static int findOther(int[] entries, int from, int to) {
        for (int i = from; i < to; i++) {
            if (!Narrow.isValue(entries[i])) {
                return i;
            }
        }
        return to;
    }

    private static TableLayout layoutFor(TableCapacity capacity) {
        return new TableLayout(Family.IPV4, FIRST_LEVEL_BITS, capacity);
    }
}
