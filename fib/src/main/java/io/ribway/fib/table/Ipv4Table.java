package io.ribway.fib.table;

import io.ribway.fib.ip.Family;
import io.ribway.fib.memory.Reclaimer;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/**
 * A reader's view of the IPv4 tables, in DIR-24-8 form: the first 24 bits of an address pick an {@link Entry} of the
 * first level, and where that /24 holds longer prefixes, the last 8 pick one of a {@link FlatNodes flat node}.
 *
 * <p>Any number of threads may look up at once. A lookup never writes to the table, allocates or waits.
 */
public final class Ipv4Table {
    private static final int FIRST_LEVEL_BITS = 24;

    private final MemorySegment memory;
    private final TableLayout layout;

    /** Views {@code memory}, which has {@link #bytesFor} bytes. All zero means empty. */
    public Ipv4Table(MemorySegment memory, TableCapacity capacity) {
        this.memory = memory;
        this.layout = layoutFor(capacity);
        layout.check(memory);
    }

    /** The address space to set aside, a multiple of 2 MiB. Most of it is never touched. */
    public static long bytesFor(TableCapacity capacity) {
        return layoutFor(capacity).totalBytes();
    }

    /** The value of the longest prefix that holds the address, or {@link TableWriter#NO_MATCH}. */
    public int lookup(int table, int address) {
        long firstLevel = layout.firstLevel(table);
        long defaultRoute = layout.defaultRoute(table);
        while (true) {
            long fallback = DefaultRoute.load(memory, defaultRoute);
            int entry = firstEntry(firstLevel, address);
            if (Entry.isLink(entry)) {
                VarHandle.acquireFence();
                entry = follow(entry, address);
            }
            if (entry != Entry.EMPTY || DefaultRoute.stillHolds(memory, defaultRoute, fallback)) {
                return Entry.valueOr(entry, DefaultRoute.value(fallback));
            }
        }
    }

    /** Looks up {@code addresses[from..to)} into the same places of {@code values}, which is another array. */
    public void lookup(int table, int[] addresses, int[] values, int from, int to) {
        long firstLevel = layout.firstLevel(table);
        long defaultRoute = layout.defaultRoute(table);
        long fallback = DefaultRoute.load(memory, defaultRoute);
        // Nothing in this loop depends on what it loads, so its cache misses overlap.
        for (int i = from; i < to; i++) {
            values[i] = firstEntry(firstLevel, addresses[i]);
        }
        VarHandle.acquireFence();
        for (int i = from; i < to; i++) {
            int entry = values[i];
            if (Entry.isLink(entry)) {
                entry = follow(entry, addresses[i]);
            }
            values[i] = Entry.valueOr(entry, DefaultRoute.value(fallback));
        }
        if (!DefaultRoute.stillHolds(memory, defaultRoute, fallback)) {
            for (int i = from; i < to; i++) {
                values[i] = lookup(table, addresses[i]);
            }
        }
    }

    /** Where a table's first level lies in native memory, for a caller that can prefetch its 4-byte entries. */
    public long firstLevelAddress(int table) {
        return memory.address() + layout.firstLevel(table);
    }

    /** The one writer that this memory ever has. The tables must still be empty. */
    public TableWriter newWriter(Reclaimer reclaimer) {
        return new TrieWriter(memory, layout, reclaimer);
    }

    private int firstEntry(long firstLevel, int address) {
        return Entry.load(memory, firstLevel + (long) (address >>> Nodes.STRIDE) * Entry.BYTES);
    }

    private int follow(int link, int address) {
        return Entry.load(memory, FlatNodes.entryOffset(Entry.node(link), address & (Nodes.SLOTS - 1)));
    }

    private static TableLayout layoutFor(TableCapacity capacity) {
        return new TableLayout(Family.IPV4, FIRST_LEVEL_BITS, capacity);
    }
}
