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
 * <p>The pool has 1 KiB for each prefix, which is what a host route far from all others takes: one flat node in IPv4,
 * 14 packed nodes of 64 bytes in IPv6. Real tables touch a small part of it.
 */
record TableLayout(Family family, int firstLevelBits, TableCapacity capacity) {
    static final long HUGE_PAGE_BYTES = 2L << 20;

    private static final long DEFAULT_ROUTES_BYTES = 4096;
    private static final long POOL_BYTES_PER_PREFIX = 1024;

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
        return pageAbove(poolStart() + capacity.prefixes() * POOL_BYTES_PER_PREFIX + NodePool.RESERVE_BYTES);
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

    static long pageBelow(long offset) {
        return offset & -HUGE_PAGE_BYTES;
    }

    static long pageAbove(long offset) {
        return pageBelow(offset + HUGE_PAGE_BYTES - 1);
    }
}
