package io.ribway.fib.table;

import io.ribway.fib.memory.Reclaimer;
import java.lang.foreign.MemorySegment;
import java.util.function.IntConsumer;

/**
 * The flat nodes of one depth, which most lookups pass through. Each slot has its own {@link Narrow} entry, so a step
 * is one load and a node never changes shape. Low numbers go first, which keeps the touched pages few.
 */
final class FlatNodes implements Nodes {
    /** A node's slots, and a cache line to spare: slot 0 is the busiest, and would crowd a few of the caches' sets. */
    static final int PLACES = SLOTS + Entry.NODE_ALIGNMENT / Narrow.BYTES;

    /** What a node adds to the memory that lookups read. */
    static final int BYTES = PLACES * Narrow.BYTES;

    private final MemorySegment memory;
    private final Entries entries;
    private final TableLayout layout;
    private final int depth;
    private final Reclaimer reclaimer;
    private final FreeBlocks free = new FreeBlocks();
    private final IntConsumer releaser = this::release;

    /** The number from which on all are free, and not listed as such. */
    private int usedEnd;

    private int live;

    FlatNodes(MemorySegment memory, TableLayout layout, int depth, Reclaimer reclaimer) {
        this.memory = memory;
        this.entries = new Entries(memory, layout);
        this.layout = layout;
        this.depth = depth;
        this.reclaimer = reclaimer;
    }

    static long entryOffset(long node, int slot) {
        return node + (long) slot * Entry.BYTES;
    }

    boolean hasRoom() {
        return free.count() > 0 || usedEnd < layout.flatNodes();
    }

    long liveBytes() {
        return (long) live * BYTES;
    }

    /** The huge pages in which the narrow entries lie. */
    MemorySegment liveMemory() {
        return memory.asSlice(layout.narrow(layout.flatNode(depth, 0)), TableLayout.pageAbove((long) usedEnd * BYTES));
    }

    @Override
    public int separate(int entry, int first, int last) {
        if (Entry.isLink(entry)) {
            return entry;
        }
        long node = layout.flatNode(depth, free.count() > 0 ? free.removeLowest() : usedEnd++);
        live++;
        for (int slot = 0; slot < SLOTS; slot++) {
            entries.publish(entryOffset(node, slot), entry);
        }
        return Entry.flatLink(node);
    }

    @Override
    public int compact(int link, int depth) {
        return link;
    }

    @Override
    public void retire(long node) {
        live--;
        reclaimer.retire(releaser, layout.flatNumber(node));
    }

    private void release(int number) {
        free.add(number);
        while (usedEnd > 0 && free.remove(usedEnd - 1)) {
            usedEnd--;
        }
    }
}
