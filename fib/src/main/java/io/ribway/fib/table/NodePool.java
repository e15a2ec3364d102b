package io.ribway.fib.table;

import io.ribway.fib.memory.FibFullException;
import io.ribway.fib.memory.Reclaimer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Hands out the memory of packed nodes: a buddy allocator with blocks of 64 bytes to 2 KiB. Freed halves join again, so
 * memory that served one size serves any other later. Low blocks go first, which keeps the touched pages few. All its
 * records are on the writer's heap.
 */
final class NodePool {
    static final int BLOCK_SIZES = 6;

    private static final int SMALLEST_BYTES = Entry.NODE_ALIGNMENT;
    private static final int TOP_ORDER = BLOCK_SIZES - 1;
    private static final int LARGEST_BYTES = SMALLEST_BYTES << TOP_ORDER;

    /** The most that one change takes: a copy of the largest node, and a chain of the smallest below it. */
    static final int RESERVE_BYTES = 2 * LARGEST_BYTES;

    private static final int COLLECT_AFTER_BYTES = 64 << 10;

    private final TableLayout layout;
    private final Reclaimer reclaimer;

    /** By order: block {@code n} of order {@code k} is the {@code 64 << k} bytes at {@code n} times that size. */
    private final FreeBlocks[] free = new FreeBlocks[BLOCK_SIZES];

    private final IntConsumer[] releasers = new IntConsumer[BLOCK_SIZES];
    private final int topBlocks;
    private int topBlocksOpened;
    private long liveBytes;
    private long retiredSinceCollect;

    NodePool(TableLayout layout, Reclaimer reclaimer) {
        this.layout = layout;
        this.reclaimer = reclaimer;
        this.topBlocks = (int) ((layout.totalBytes() - layout.poolStart()) / LARGEST_BYTES);
        IntStream.rangeClosed(0, TOP_ORDER).forEach(order -> {
            free[order] = new FreeBlocks();
            releasers[order] = block -> release(order, block);
        });
    }

    /** Whether any one change can be made without running out. */
    boolean hasRoom() {
        return topBlocks - topBlocksOpened + free[TOP_ORDER].count() >= RESERVE_BYTES / LARGEST_BYTES;
    }

    /** Makes {@link #hasRoom} hold, if need be by waiting for readers to leave retired nodes, or throws. */
    void ensureRoom() {
        if (!hasRoom()) {
            reclaimer.drain();
        }
        if (!hasRoom()) {
            throw new FibFullException(
                    "all " + (long) topBlocks * LARGEST_BYTES + " bytes for " + layout.family() + " nodes are in use");
        }
    }

    /** Returns the offset of a block, which holds whatever it held before. */
    long allocate(int bytes) {
        int order = orderFor(bytes);
        liveBytes += blockBytes(order);
        return layout.poolStart() + take(order) * blockBytes(order);
    }

    /** Frees a node that nothing links to any more, once no reader can be inside it. */
    void retire(long node, int bytes) {
        int order = orderFor(bytes);
        liveBytes -= blockBytes(order);
        reclaimer.retire(releasers[order], (int) ((node - layout.poolStart()) / blockBytes(order)));
        retiredSinceCollect += blockBytes(order);
        if (retiredSinceCollect >= COLLECT_AFTER_BYTES) {
            retiredSinceCollect = 0;
            reclaimer.collect();
        }
    }

    /** The bytes of all blocks that are allocated and not retired. */
    long liveBytes() {
        return liveBytes;
    }

    /** The offset from which on everything is free. */
    long usedEnd() {
        return layout.poolStart() + (long) topBlocksOpened * LARGEST_BYTES;
    }

    private int take(int order) {
        if (free[order].count() > 0) {
            return free[order].removeLowest();
        }
        if (order == TOP_ORDER) {
            return topBlocksOpened++;
        }
        int lowerHalf = 2 * take(order + 1);
        free[order].add(lowerHalf + 1);
        return lowerHalf;
    }

    private void release(int order, int block) {
        if (order < TOP_ORDER && free[order].remove(block ^ 1)) {
            release(order + 1, block / 2);
            return;
        }
        free[order].add(block);
        while (topBlocksOpened > 0 && free[TOP_ORDER].remove(topBlocksOpened - 1)) {
            topBlocksOpened--;
        }
    }

    private static int orderFor(int bytes) {
        return Integer.SIZE - Integer.numberOfLeadingZeros((bytes - 1) / SMALLEST_BYTES);
    }

    private static long blockBytes(int order) {
        return (long) SMALLEST_BYTES << order;
    }
}
