package io.ribway.fib.table;

import io.ribway.fib.ip.Prefix;
import java.lang.foreign.MemorySegment;

/**
 * Writes prefixes of length 1 and more into one table's first level and nodes. A prefix fills every slot that it covers
 * and no longer prefix holds, also in the nodes below, so the first leaf that a lookup meets is its answer.
 *
 * <p>Readers see two kinds of store. One swaps a link or leaf for another that means the same, with any new node
 * complete beforehand. The other overwrites a leaf, and moves its addresses from their old value straight to the new.
 */
final class Trie {
    private final MemorySegment memory;
    private final Entries entries;
    private final TableLayout layout;
    private final int table;
    private final int firstLevelBits;
    private final NodeStore nodes;

    Trie(MemorySegment memory, TableLayout layout, int table, NodeStore nodes) {
        this.memory = memory;
        this.entries = new Entries(memory, layout);
        this.layout = layout;
        this.table = table;
        this.firstLevelBits = layout.firstLevelBits();
        this.nodes = nodes;
    }

    /** Whether a prefix reaches below the first level, so that adding it may take memory. */
    boolean needsNodes(Prefix prefix) {
        return prefix.length() > firstLevelBits;
    }

    /** Adds a prefix, for which the pool must have room, or gives one a new value, which takes none. */
    void put(Prefix prefix, int leaf) {
        if (!needsNodes(prefix)) {
            fillFirstLevel(prefix, leaf);
            return;
        }
        long offset = firstLevelOffset(prefix);
        int depth = firstLevelBits;
        while (!endsIn(prefix, depth)) {
            int slot = firstSlot(prefix, depth);
            offset = locate(separate(offset, depth, slot, slot), slot);
            depth += Nodes.STRIDE;
        }
        fillNode(separate(offset, depth, firstSlot(prefix, depth), lastSlot(prefix, depth)), depth, prefix, leaf);
    }

    /** Hands the slots of a prefix that is present to {@code cover}, the leaf of the next shorter one around it. */
    void remove(Prefix prefix, int cover) {
        if (needsNodes(prefix)) {
            removeBelow(firstLevelOffset(prefix), firstLevelBits, prefix, cover);
        } else {
            fillFirstLevel(prefix, cover);
        }
    }

    /** Removes from the node that the entry at {@code offset} links to, and returns whether that node is gone. */
    private boolean removeBelow(long offset, int depth, Prefix prefix, int cover) {
        int link = entries.load(offset);
        if (endsIn(prefix, depth)) {
            fillNode(link, depth, prefix, cover);
        } else if (!removeBelow(locate(link, firstSlot(prefix, depth)), depth + Nodes.STRIDE, prefix, cover)) {
            return false;
        }
        boolean unused = holdsNothingOfItsOwn(link, depth);
        swap(offset, depth, link, unused ? cover : nodes.formatFor(link, depth).compact(link, depth));
        return unused;
    }

    private boolean holdsNothingOfItsOwn(int link, int depth) {
        long last = locate(link, Nodes.SLOTS - 1);
        for (long offset = locate(link, 0); offset <= last; offset += Entry.BYTES) {
            int entry = entries.load(offset);
            if (Entry.isLink(entry) || Entry.length(entry) > depth) {
                return false;
            }
        }
        return true;
    }

    /** Makes the entry at {@code offset} link to a node in which these slots can be written, and returns that link. */
    private int separate(long offset, int depth, int first, int last) {
        int entry = entries.load(offset);
        int link = nodes.formatFor(entry, depth).separate(entry, first, last);
        swap(offset, depth, entry, link);
        return link;
    }

    private void swap(long offset, int depth, int old, int replacement) {
        if (replacement == old) {
            return;
        }
        // In this order: retiring may start an epoch, and by then the node must be out of reach.
        entries.publish(offset, replacement);
        if (Entry.isLink(old)) {
            nodes.formatFor(old, depth).retire(Entry.node(old));
        }
    }

    private void fillFirstLevel(Prefix prefix, int leaf) {
        long first = firstLevelOffset(prefix);
        long slots = 1L << (firstLevelBits - prefix.length());
        fill(first, first + (slots - 1) * Entry.BYTES, prefix.length(), leaf);
    }

    private void fillNode(int link, int depth, Prefix prefix, int leaf) {
        long first = locate(link, firstSlot(prefix, depth));
        fill(first, locate(link, lastSlot(prefix, depth)), prefix.length(), leaf);
    }

    /** Overwrites the leaves of at most {@code length} bits between two offsets, and in all nodes below. */
    private void fill(long first, long last, int length, int leaf) {
        for (long offset = first; offset <= last; offset += Entry.BYTES) {
            int entry = entries.load(offset);
            if (Entry.isLink(entry)) {
                fill(locate(entry, 0), locate(entry, Nodes.SLOTS - 1), length, leaf);
            } else if (Entry.length(entry) <= length) {
                entries.publish(offset, leaf);
            }
        }
    }

    private long locate(int link, int slot) {
        return Nodes.locate(memory, link, slot);
    }

    private long firstLevelOffset(Prefix prefix) {
        return layout.firstEntry(table, prefix.high());
    }

    private static boolean endsIn(Prefix prefix, int depth) {
        return prefix.length() <= depth + Nodes.STRIDE;
    }

    private static int firstSlot(Prefix prefix, int depth) {
        return Nodes.slot(depth < Long.SIZE ? prefix.high() : prefix.low(), depth);
    }

    private static int lastSlot(Prefix prefix, int depth) {
        return firstSlot(prefix, depth) + (1 << (depth + Nodes.STRIDE - prefix.length())) - 1;
    }
}
