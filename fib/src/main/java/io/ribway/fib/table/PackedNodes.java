package io.ribway.fib.table;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.BitSet;

/**
 * The nodes of the IPv6 trie, which keep one {@link Entry} for each run of slots. Up to 7 runs fit in a cache line.
 *
 * <pre>
 * 0                               32                 36
 * +-------+-------+-------+-------+---+---+---+---+-------+-------+-- ...
 * |     starts: 4 x 64 bits       | before: 4 x 8 | run 0 | run 1 |
 * +-------+-------+-------+-------+---+---+---+---+-------+-------+-- ...
 *
 * starts   bit s is set where a run starts at slot s
 * before   for each word of starts, how many bits are set in the words before it
 * </pre>
 *
 * <p>Once a node is published only its entries change; other runs take a copy. A run is one link, or slots of one
 * prefix: two prefixes never share a run, even with equal values. So a prefix can always be replaced or removed in
 * place, without memory.
 */
final class PackedNodes implements Nodes {
    private static final int WORDS = SLOTS / Long.SIZE;
    private static final int BEFORE = WORDS * Long.BYTES;
    private static final int RUNS = BEFORE + WORDS;

    private final MemorySegment memory;
    private final NodePool pool;

    PackedNodes(MemorySegment memory, NodePool pool) {
        this.memory = memory;
        this.pool = pool;
    }

    static long entryOffset(MemorySegment memory, long node, int slot) {
        int word = slot >>> 6;
        int before = Byte.toUnsignedInt(memory.get(JAVA_BYTE, node + BEFORE + word));
        // Shifting by ~slot, that is by 63 - slot % 64, drops the starts after this slot.
        long run = before + Long.bitCount(startsWord(memory, node, word) << ~slot) - 1L;
        return node + RUNS + run * Entry.BYTES;
    }

    @Override
    public long locate(long node, int slot) {
        return entryOffset(memory, node, slot);
    }

    @Override
    public int bytes(long node) {
        return (int) (locate(node, SLOTS - 1) + Entry.BYTES - node);
    }

    @Override
    public int separate(int entry, int first, int last) {
        int next = (last + 1) % SLOTS;
        if (Entry.isLink(entry) && startsRun(Entry.node(entry), first) && startsRun(Entry.node(entry), next)) {
            return entry;
        }
        BitSet starts = Entry.isLink(entry) ? starts(Entry.node(entry)) : new BitSet(SLOTS);
        starts.set(0);
        starts.set(first);
        starts.set(next);
        return copy(entry, starts);
    }

    @Override
    public int compact(int link, int depth) {
        long node = Entry.node(link);
        BitSet starts = starts(node);
        int runs = starts.cardinality();
        long offset = node + RUNS;
        for (int slot = starts.nextSetBit(1); slot >= 0; slot = starts.nextSetBit(slot + 1)) {
            int previous = Entry.load(memory, offset);
            offset += Entry.BYTES;
            // No two links are equal, so equal entries are leaves.
            if (Entry.load(memory, offset) == previous && !beginsAt(previous, slot, depth)) {
                starts.clear(slot);
            }
        }
        return starts.cardinality() < runs && pool.hasRoom() ? copy(link, starts) : link;
    }

    /** Whether a prefix of this leaf's length begins at {@code slot}, rather than reaching it from the left. */
    private static boolean beginsAt(int leaf, int slot, int depth) {
        return Integer.numberOfTrailingZeros(slot) >= depth + STRIDE - Entry.length(leaf);
    }

    /** Builds a node with the given runs, each with what {@code source}, a leaf or a link, has at its start. */
    private int copy(int source, BitSet starts) {
        long node = pool.allocate(RUNS + starts.cardinality() * Entry.BYTES);
        long[] words = starts.toLongArray();
        int before = 0;
        for (int word = 0; word < WORDS; word++) {
            long bits = word < words.length ? words[word] : 0;
            memory.set(JAVA_LONG_UNALIGNED, node + (long) word * Long.BYTES, bits);
            memory.set(JAVA_BYTE, node + BEFORE + word, (byte) before);
            before += Long.bitCount(bits);
        }
        long offset = node + RUNS;
        for (int slot = 0; slot >= 0; slot = starts.nextSetBit(slot + 1)) {
            int entry = Entry.isLink(source) ? Entry.load(memory, locate(Entry.node(source), slot)) : source;
            Entry.prepare(memory, offset, entry);
            offset += Entry.BYTES;
        }
        return Entry.link(node);
    }

    private boolean startsRun(long node, int slot) {
        return (startsWord(memory, node, slot / Long.SIZE) & (1L << slot)) != 0;
    }

    private BitSet starts(long node) {
        return BitSet.valueOf(memory.asSlice(node, BEFORE).toArray(JAVA_LONG_UNALIGNED));
    }

    private static long startsWord(MemorySegment memory, long node, int word) {
        return memory.get(JAVA_LONG_UNALIGNED, node + (long) word * Long.BYTES);
    }
}
