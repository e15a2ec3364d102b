package io.ribway.fib.table;

import java.lang.foreign.MemorySegment;

/** Asks for the entries of an array of addresses before {@link Ipv4Table} looks them up. For one thread. */
public final class Ipv4Lookahead {
    private final MemorySegment[] firstLevels;
    private final Prefetcher prefetcher;

    Ipv4Lookahead(MemorySegment[] firstLevels, Prefetcher prefetcher) {
        this.firstLevels = firstLevels;
        this.prefetcher = prefetcher;
    }

    /** Changes no result, so a wrong table only wastes time. */
    public void prefetch(int table, int from, int to) {
        prefetcher.entries(firstLevels[table].address(), from, to);
    }
}
