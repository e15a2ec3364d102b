package io.ribway.fib.table;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/**
 * The nodes below /48, where prefixes are sparse, and those for which no flat one is left. They keep one {@link Entry}
 * for each run of slots, and up to 6 runs fit in a cache line.
 *
 * <pre>
 * 0         5              35        40      44
 * +---------+--- ... ------+---------+-------+-------+-- ...
 * | index 0 |              | index 7 | run 0 | run 1 |
 * +---------+--- ... ------+---------+-------+-------+-- ...
 *
 *           39      32 31                 0
 *          +----------+--------------------+   starts: bit s is set where a run starts at slot 32 i + s
 * index i  |  before  |       starts       |   before: how many runs start at lower slots
 *          +----------+--------------------+   little-endian
 * </pre>
 *
 * <p>Once a node is published only its entries change; other runs take a copy. A run is one link, or slots of one
 * prefix: two prefixes never share a run, even with equal values. So a prefix can always be replaced or removed in
 * place, without memory.
 */
final class PackedNodes implements Nodes {
    private static final int INDEXES = SLOTS / Integer.SIZE;
    private static final int INDEX_BYTES = 5;
    private static final int RUNS = INDEXES * INDEX_BYTES;

    /** One access takes in a whole index, and with it 3 bytes of what follows. */
    private static final ValueLayout.OfLong INDEX = JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private final MemorySegment memory;
    private final NodePool pool;
    private final Runs runs = new Runs();

    PackedNodes(MemorySegment memory, NodePool pool) {
        this.memory = memory;
        this.pool = pool;
    }

    static long entryOffset(MemorySegment memory, long node, int slot) {
        long index = memory.get(INDEX, indexOffset(node, slot));
        // Shifting by ~slot, that is by 31 - slot % 32, drops the starts after this slot.
        long started = ((index >>> Integer.SIZE) & 0xff) + Integer.bitCount((int) index << ~slot);
        return node + RUNS + (started - 1) * Entry.BYTES;
    }

    @Override
    public void retire(long node) {
        pool.retire(node, (int) (entryOffset(memory, node, SLOTS - 1) + Entry.BYTES - node));
    }

    @Override
    public int separate(int entry, int first, int last) {
        int next = (last + 1) % SLOTS;
        if (Entry.isLink(entry) && startsRun(Entry.node(entry), first) && startsRun(Entry.node(entry), next)) {
            return entry;
        }
        unpack(entry);
        runs.splitAt(first);
        runs.splitAt(next);
        return pack();
    }

    @Override
    public int compact(int link, int depth) {
        unpack(link);
        return runs.join(depth) && pool.hasRoom() ? pack() : link;
    }

    /** Fills {@link #runs} from a node, or with the single run that a leaf stands for. */
    private void unpack(int entry) {
        runs.clear();
        if (!Entry.isLink(entry)) {
            runs.add(0);
            runs.entries()[0] = entry;
            return;
        }
        long node = Entry.node(entry);
        for (int slot = 0; slot < SLOTS; slot += Integer.SIZE) {
            for (int rest = starts(node, slot); rest != 0; rest &= rest - 1) {
                runs.add(slot + Integer.numberOfTrailingZeros(rest));
            }
        }
        MemorySegment.copy(memory, JAVA_INT, node + RUNS, runs.entries(), 0, runs.count());
    }

    /** Makes a new node of {@link #runs}, from front to back because each index spills into what follows. */
    private int pack() {
        long node = pool.allocate(RUNS + runs.count() * Entry.BYTES);
        int run = 0;
        for (int slot = 0; slot < SLOTS; slot += Integer.SIZE) {
            long index = (long) run << Integer.SIZE;
            while (run < runs.count() && runs.start(run) < slot + Integer.SIZE) {
                index |= 1L << (runs.start(run) - slot);
                run++;
            }
            memory.set(INDEX, indexOffset(node, slot), index);
        }
        MemorySegment.copy(runs.entries(), 0, memory, JAVA_INT, node + RUNS, runs.count());
        return Entry.packedLink(node);
    }

    private boolean startsRun(long node, int slot) {
        return (starts(node, slot) & (1 << slot)) != 0;
    }

    private int starts(long node, int slot) {
        return (int) memory.get(INDEX, indexOffset(node, slot));
    }

    private static long indexOffset(long node, int slot) {
        return node + (long) (slot >>> 5) * INDEX_BYTES;
    }
}
