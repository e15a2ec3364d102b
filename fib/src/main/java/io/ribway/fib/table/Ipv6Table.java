package io.ribway.fib.table;

import io.ribway.fib.ip.Family;
import io.ribway.fib.memory.Reclaimer;
import java.lang.foreign.MemorySegment;

/**
 * A reader's view of the IPv6 tables, each a multibit trie. The first 16 bits of an address pick an entry of
 * the first level, and each further 8 one of a {@link FlatNodes flat} or {@link PackedNodes packed} node, until the
 * entry is a leaf.
 *
 * <p>Any number of threads may look up at once. A lookup never writes to the table, allocates or waits.
 */
public final class Ipv6Table {
    static final int FIRST_LEVEL_BITS = 16;

    private final MemorySegment memory;
    private final TableLayout layout;
    private final TrieReader reader;

    /** Views {@code memory}, which has {@link #bytesFor} bytes. All zero means empty. */
    public Ipv6Table(MemorySegment memory, TableCapacity capacity) {
        this.memory = memory;
        this.layout = layoutFor(capacity);
        layout.check(memory);
        reader = new TrieReader(memory, layout);
    }

    /** The address space to set aside, a multiple of 2 MiB. Most of it is never touched. */
    public static long bytesFor(TableCapacity capacity) {
        return layoutFor(capacity).totalBytes();
    }

    /** The value of the longest prefix that holds the address, or {@link TableWriter#NO_MATCH}. */
    public int lookup(int table, long high, long low) {
        return reader.lookup(table, high, low);
    }

    /** The means for one thread to look up many addresses at once. */
    public Ipv6BulkLookup newBulkLookup() {
        return newBulkLookup(Prefetcher.NONE);
    }

    /** The same, but faster where the table is larger than the caches. */
    public Ipv6BulkLookup newBulkLookup(Prefetcher.Maker prefetchers) {
        return new Ipv6BulkLookup(memory, layout, reader, prefetchers);
    }

    /** The one writer that this memory ever has. The tables must still be empty. */
    public TableWriter newWriter(Reclaimer reclaimer) {
        return new TrieWriter(memory, layout, reclaimer);
    }

    private static TableLayout layoutFor(TableCapacity capacity) {
        return new TableLayout(Family.IPV6, FIRST_LEVEL_BITS, capacity);
    }
}
