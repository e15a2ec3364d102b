package io.ribway.fib.table;

/** Looks up the addresses in one array, after it has asked for all their entries. One thread uses an instance. */
public final class Ipv4BulkLookup {
    private final Ipv4Table tables;
    private final int[] addresses;
    private final Prefetcher prefetcher;

    Ipv4BulkLookup(Ipv4Table tables, int[] addresses, Prefetcher prefetcher) {
        this.tables = tables;
        this.addresses = addresses;
        this.prefetcher = prefetcher;
    }

    /** Looks up the addresses at {@code [from..to)} into the same places of {@code values}. */
    public void lookup(int table, int[] values, int from, int to) {
        prefetcher.entries(tables.firstLevelAddress(table), from, to);
        tables.lookup(table, addresses, values, from, to);
    }
}
