package io.ribway.fib.table;

import io.ribway.fib.ip.Family;
import io.ribway.fib.memory.Reclaimer;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/**
 * A reader's view of the IPv6 tables, each a multibit trie. The first 16 bits of an address pick an {@link Entry} of
 * the first level, the next 8 one of a {@link FlatNodes flat node}, and each further 8 one of a {@link PackedNodes
 * packed node}, until the entry is a leaf.
 *
 * <p>Any number of threads may look up at once. A lookup never writes to the table, allocates or waits.
 */
public final class Ipv6Table {
    private static final int FIRST_LEVEL_BITS = 16;
    private static final int FIRST_PACKED_DEPTH = FIRST_LEVEL_BITS + Nodes.STRIDE;

    private final MemorySegment memory;
    private final TableLayout layout;

    /** Views {@code memory}, which has {@link #bytesFor} bytes. All zero means empty. */
    public Ipv6Table(MemorySegment memory, TableCapacity capacity) {
        this.memory = memory;
        this.layout = layoutFor(capacity);
        layout.check(memory);
    }

    /** The address space to set aside, a multiple of 2 MiB. Most of it is never touched. */
    public static long bytesFor(TableCapacity capacity) {
        return layoutFor(capacity).totalBytes();
    }

    /** The value of the longest prefix that holds the address, or {@link TableWriter#NO_MATCH}. */
    public int lookup(int table, long high, long low) {
        long firstLevel = layout.firstLevel(table);
        long defaultRoute = layout.defaultRoute(table);
        while (true) {
            long fallback = DefaultRoute.load(memory, defaultRoute);
            int entry = firstEntry(firstLevel, high);
            VarHandle.acquireFence();
            entry = passFlatNode(entry, high);
            for (int depth = FIRST_PACKED_DEPTH; Entry.isLink(entry); depth += Nodes.STRIDE) {
                VarHandle.acquireFence();
                entry = follow(entry, depth < Long.SIZE ? high : low, depth);
            }
            if (entry != Entry.EMPTY || DefaultRoute.stillHolds(memory, defaultRoute, fallback)) {
                return Entry.valueOr(entry, DefaultRoute.value(fallback));
            }
        }
    }

    /** Looks up the addresses at {@code [from..to)} into the same places of {@code values}. */
    public void lookup(int table, long[] highs, long[] lows, int[] values, int from, int to) {
        long firstLevel = layout.firstLevel(table);
        long defaultRoute = layout.defaultRoute(table);
        long fallback = DefaultRoute.load(memory, defaultRoute);
        for (int start = from; start < to; start += Long.SIZE) {
            findLeaves(firstLevel, highs, lows, values, start, Math.min(to, start + Long.SIZE));
        }
        for (int i = from; i < to; i++) {
            values[i] = Entry.valueOr(values[i], DefaultRoute.value(fallback));
        }
        if (!DefaultRoute.stillHolds(memory, defaultRoute, fallback)) {
            for (int i = from; i < to; i++) {
                values[i] = lookup(table, highs[i], lows[i]);
            }
        }
    }

    /** The one writer that this memory ever has. The tables must still be empty. */
    public TableWriter newWriter(Reclaimer reclaimer) {
        return new TrieWriter(memory, layout, reclaimer);
    }

    /**
     * Takes up to 64 addresses down the trie side by side, a level at a time, so that their cache misses overlap. A bit
     * for each says whether it is still at a link: no branch depends on a single entry.
     */
    private void findLeaves(long firstLevel, long[] highs, long[] lows, int[] entries, int from, int to) {
        for (int i = from; i < to; i++) {
            entries[i] = firstEntry(firstLevel, highs[i]);
        }
        VarHandle.acquireFence();
        long atLinks = 0;
        for (int i = to - 1; i >= from; i--) {
            int entry = passFlatNode(entries[i], highs[i]);
            entries[i] = entry;
            atLinks = (atLinks << 1) | (Entry.linkMask(entry) & 1);
        }
        for (int depth = FIRST_PACKED_DEPTH; atLinks != 0; depth += Nodes.STRIDE) {
            VarHandle.acquireFence();
            atLinks = descend(atLinks, depth < Long.SIZE ? highs : lows, depth, entries, from);
        }
    }

    private long descend(long atLinks, long[] halves, int depth, int[] entries, int from) {
        long stillAtLinks = 0;
        for (long rest = atLinks; rest != 0; rest &= rest - 1) {
            int i = from + Long.numberOfTrailingZeros(rest);
            int entry = follow(entries[i], halves[i], depth);
            entries[i] = entry;
            stillAtLinks |= Long.lowestOneBit(rest) & Entry.linkMask(entry);
        }
        return stillAtLinks;
    }

    private int firstEntry(long firstLevel, long high) {
        return Entry.load(memory, firstLevel + (high >>> (Long.SIZE - FIRST_LEVEL_BITS)) * Entry.BYTES);
    }

    /** Follows a link and keeps a leaf. To spare a branch, a leaf reads from offset 0 and drops what it finds. */
    private int passFlatNode(int entry, long high) {
        int isLink = Entry.linkMask(entry);
        long offset = FlatNodes.entryOffset(Entry.node(entry & isLink), Nodes.slot(high, FIRST_LEVEL_BITS));
        return (Entry.load(memory, offset) & isLink) | (entry & ~isLink);
    }

    private int follow(int link, long half, int depth) {
        return Entry.load(memory, PackedNodes.entryOffset(memory, Entry.node(link), Nodes.slot(half, depth)));
    }

    private static TableLayout layoutFor(TableCapacity capacity) {
        return new TableLayout(Family.IPV6, FIRST_LEVEL_BITS, capacity);
    }
}
