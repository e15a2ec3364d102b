package io.ribway.fib.table;

import io.ribway.fib.ip.Family;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/**
 * Where the parts of one family's tables lie.
 *
 * <pre>
 * 0                                              a multiple of 2 MiB
 * +---------------+---------------+-----+--------+----------------+---------------------------+
 * | first level 0 | first level 1 | ... | unused | default routes | node pool, used from here |
 * +---------------+---------------+-----+--------+----------------+---------------------------+
 *   one entry for each value of the leading bits   4 KiB
 * </pre>
 *
 * <p>The pool is sized for the worst case, host routes far from one another. Real tables touch a small part of it.
 */
record TableLayout(Family family, int firstLevelBits, TableCapacity capacity) {
    static final long HUGE_PAGE_BYTES = 2L << 20;

    private static final long DEFAULT_ROUTES_BYTES = 4096;

    long firstLevelBytes() {
        return (long) Entry.BYTES << firstLevelBits;
    }

    long firstLevel(int table) {
        return Objects.checkIndex(table, capacity.tables()) * firstLevelBytes();
    }

    long defaultRoute(int table) {
        return firstLevelsEnd() + (long) table * DefaultRoute.BYTES;
    }

    long firstLevelsEnd() {
        return pageAbove(capacity.tables() * firstLevelBytes());
    }

    long poolStart() {
        return firstLevelsEnd() + DEFAULT_ROUTES_BYTES;
    }

    long totalBytes() {
        return pageAbove(poolStart() + poolBytes());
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

    /** A flat node for each prefix while the first levels have slots left, and a chain of smallest nodes below it. */
    private long poolBytes() {
        long flatNodes = Math.min(capacity.prefixes(), (long) capacity.tables() << firstLevelBits);
        int chainLength = (family.bits() - firstLevelBits) / Nodes.STRIDE - 1;
        long chainBytes = (long) chainLength * Entry.NODE_ALIGNMENT;
        return flatNodes * FlatNodes.BYTES + capacity.prefixes() * chainBytes + NodePool.RESERVE_BYTES;
    }

    static long pageBelow(long offset) {
        return offset & -HUGE_PAGE_BYTES;
    }

    static long pageAbove(long offset) {
        return pageBelow(offset + HUGE_PAGE_BYTES - 1);
    }
}
