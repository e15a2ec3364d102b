package io.ribway.fib.table;

import io.ribway.fib.ip.Family;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/**
 * Where the parts of one family's tables lie.
 *
 * <pre>
 * | narrow entries | lengths | wide entries | default routes | pool of packed nodes, used from here |
 *       2 bytes      1 byte      4 bytes          4 KiB
 * </pre>
 *
 * <p>The first three are arrays with the same places: for a {@link Narrow} entry, for the length of its prefix, which
 * only the writer needs, and for the whole {@link Entry}. An entry goes by its offset in the third. In each array,
 * every part begins on a boundary of 2^20 places:
 *
 * <pre>
 * | first level of each table | flat nodes at the first depth | at the next | ...
 * </pre>
 *
 * <p>The pool is sized for the worst case, host routes far from one another. Real tables touch a small part of it.
 */
final class TableLayout {
    static final long HUGE_PAGE_BYTES = 2L << 20;

    /** Few of the Internet's prefixes are longer. */
    private static final int FLAT_DEPTH_LIMIT = 48;

    private static final long DEFAULT_ROUTES_BYTES = 4096;

    private final Family family;
    private final int firstLevelBits;
    private final TableCapacity capacity;
    private final int flatDepthEnd;
    private final int flatNodes;

    /** How many wide bytes the flat nodes of one depth take. */
    private final long depthBytes;

    private final long lengthsStart;
    private final long wideStart;
    private final long flatStart;
    private final long wideEnd;

    TableLayout(Family family, int firstLevelBits, TableCapacity capacity) {
        this.family = family;
        this.firstLevelBits = firstLevelBits;
        this.capacity = capacity;
        flatDepthEnd = Math.min(family.bits(), FLAT_DEPTH_LIMIT);
        flatNodes = Math.min(capacity.prefixes(), Narrow.NODES);
        long firstLevelPlaces = wholePages((long) capacity.tables() << firstLevelBits);
        long depthPlaces = wholePages((long) flatNodes * FlatNodes.PLACES);
        long places = firstLevelPlaces + depthPlaces * levelsTo(flatDepthEnd);
        depthBytes = depthPlaces * Entry.BYTES;
        lengthsStart = places * Narrow.BYTES;
        wideStart = pageAbove(lengthsStart + places);
        flatStart = wideStart + firstLevelPlaces * Entry.BYTES;
        wideEnd = wideStart + places * Entry.BYTES;
    }

    Family family() {
        return family;
    }

    int firstLevelBits() {
        return firstLevelBits;
    }

    TableCapacity capacity() {
        return capacity;
    }

    /** The depth from which on all nodes are packed. */
    int flatDepthEnd() {
        return flatDepthEnd;
    }

    /** How many flat nodes each depth above that has room for. */
    int flatNodes() {
        return flatNodes;
    }

    /** The narrow entries of one first level. They lie in a row from offset 0. */
    long firstLevelBytes() {
        return (long) Narrow.BYTES << firstLevelBits;
    }

    /** The entry of a first level that the leading bits of an address pick. */
    long firstEntry(int table, long high) {
        long first = (long) Objects.checkIndex(table, capacity.tables()) << firstLevelBits;
        return wideStart + (first + (high >>> (Long.SIZE - firstLevelBits))) * Entry.BYTES;
    }

    long flatNode(int depth, int number) {
        return flatStart + levelsTo(depth) * depthBytes + (long) number * FlatNodes.PLACES * Entry.BYTES;
    }

    int flatNumber(long node) {
        return (int) ((node - flatStart) % depthBytes / (FlatNodes.PLACES * Entry.BYTES));
    }

    /** The depth of the nodes to which an entry with a narrow form can link. */
    int depthBelow(long offset) {
        return firstLevelBits
                + (offset < flatStart ? 0 : Nodes.STRIDE * (1 + (int) ((offset - flatStart) / depthBytes)));
    }

    boolean hasNarrowForm(long offset) {
        return offset < wideEnd;
    }

    /** Where the narrow form of the entry at {@code offset} lies. */
    long narrow(long offset) {
        return (offset - wideStart) / Entry.BYTES * Narrow.BYTES;
    }

    /** Where the length of that narrow entry's prefix lies. */
    long length(long offset) {
        return lengthsStart + (offset - wideStart) / Entry.BYTES;
    }

    long defaultRoute(int table) {
        return wideEnd + (long) table * DefaultRoute.BYTES;
    }

    long poolStart() {
        return wideEnd + DEFAULT_ROUTES_BYTES;
    }

    /** Each prefix may need a chain of the smallest nodes. In IPv4, each size of block may have had its turn. */
    long totalBytes() {
        long chain = Math.max(levelsTo(family.bits()), NodePool.BLOCK_SIZES);
        return pageAbove(poolStart() + capacity.prefixes() * chain * Entry.NODE_ALIGNMENT + NodePool.RESERVE_BYTES);
    }

    /** Refuses memory that cannot hold this layout. */
    void check(MemorySegment memory) {
        if (memory.byteSize() < totalBytes()) {
            throw new IllegalArgumentException("%d %s tables with %d prefixes need %d bytes, not %d"
                    .formatted(capacity.tables(), family, capacity.prefixes(), totalBytes(), memory.byteSize()));
        }
        if (memory.maxByteAlignment() < Long.BYTES) {
            throw new IllegalArgumentException("the memory of a table must be aligned to at least 8 bytes");
        }
    }

    /** How many levels of nodes lie above a depth. */
    int levelsTo(int depth) {
        return (depth - firstLevelBits) / Nodes.STRIDE;
    }

    static long pageBelow(long offset) {
        return offset & -HUGE_PAGE_BYTES;
    }

    static long pageAbove(long offset) {
        return pageBelow(offset + HUGE_PAGE_BYTES - 1);
    }

    private static long wholePages(long places) {
        return pageAbove(places * Narrow.BYTES) / Narrow.BYTES;
    }
}
