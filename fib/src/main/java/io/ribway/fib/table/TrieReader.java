package io.ribway.fib.table;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/** Takes one address down a table of either family, through entries and nodes of every form. */
final class TrieReader {
    private final MemorySegment memory;
    private final TableLayout layout;
    private final Entries entries;

    TrieReader(MemorySegment memory, TableLayout layout) {
        this.memory = memory;
        this.layout = layout;
        entries = new Entries(memory, layout);
    }

    /** The address is laid out as in {@link io.ribway.fib.ip.IpAddress}. */
    int lookup(int table, long high, long low) {
        long defaultRoute = layout.defaultRoute(table);
        while (true) {
            long fallback = DefaultRoute.load(memory, defaultRoute);
            int entry = enter(table, high);
            for (int depth = layout.firstLevelBits(); Entry.isLink(entry); depth += Nodes.STRIDE) {
                entry = follow(entry, depth < Long.SIZE ? high : low, depth);
            }
            if (entry != Entry.EMPTY || DefaultRoute.stillHolds(memory, defaultRoute, fallback)) {
                return Entry.valueOr(entry, DefaultRoute.value(fallback));
            }
        }
    }

    int enter(int table, long high) {
        return entries.read(layout.firstEntry(table, high));
    }

    /** The entry to which a link leads, given the half of the address that holds the bits after {@code depth}. */
    int follow(int link, long half, int depth) {
        VarHandle.acquireFence();
        return entries.read(Nodes.locate(memory, link, Nodes.slot(half, depth)));
    }
}
