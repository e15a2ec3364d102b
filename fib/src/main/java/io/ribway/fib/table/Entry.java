package io.ribway.fib.table;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/**
 * The 32-bit word that first levels and nodes are made of, though most lie there in their {@link Narrow} form.
 *
 * <pre>
 *         31 30        24 23                     0
 *        +--+------------+------------------------+
 * leaf   | 0| length - 1 |         value          |   the longest prefix that covers the slot
 *        +--+--+---------+------------------------+
 * link   | 1| 0|  offset of a flat node / 64      |   the next 8 bits of the address decide
 *        | 1| 1|  offset of a packed node / 64    |
 *        +--+--+----------------------------------+
 * </pre>
 *
 * <p>Zero is the leaf of no prefix. Only the writer needs the length: it tells which slots a change may overwrite.
 */
final class Entry {
    static final int BYTES = Integer.BYTES;
    static final int EMPTY = 0;

    /** What the offset of every node is a multiple of: a cache line. */
    static final int NODE_ALIGNMENT = 64;

    private static final int PACKED = 1 << 30;
    private static final int LENGTH_SHIFT = 24;
    private static final VarHandle WORD = JAVA_INT.varHandle();

    private Entry() {}

    static int leaf(int length, int value) {
        return ((length - 1) << LENGTH_SHIFT) | value;
    }

    static int flatLink(long node) {
        return Integer.MIN_VALUE | (int) (node / NODE_ALIGNMENT);
    }

    static int packedLink(long node) {
        return Integer.MIN_VALUE | PACKED | (int) (node / NODE_ALIGNMENT);
    }

    static boolean isLink(int entry) {
        return entry < 0;
    }

    static boolean isPacked(int link) {
        return (link & PACKED) != 0;
    }

    static long node(int link) {
        return (long) (link & (PACKED - 1)) * NODE_ALIGNMENT;
    }

    /** The length of a leaf's prefix. {@link #EMPTY} counts as 1, so that every prefix may overwrite it. */
    static int length(int leaf) {
        return (leaf >>> LENGTH_SHIFT) + 1;
    }

    static int value(int leaf) {
        return leaf & TableWriter.MAX_VALUE;
    }

    /** A leaf's value, or {@code fallback} for an empty one. A branch here would be mispredicted on mixed traffic. */
    static int valueOr(int leaf, int fallback) {
        return value(leaf) | (fallback & ((leaf - 1) >> 31));
    }

    /**
     * A plain load, so a reader puts an acquire fence between loading a link and following it. Entries are aligned, and
     * so load in one piece; the unaligned layout only saves checking that.
     */
    static int load(MemorySegment memory, long offset) {
        return memory.get(JAVA_INT_UNALIGNED, offset);
    }

    /** Stores where readers look. One that sees this entry also sees every earlier store. */
    static void publish(MemorySegment memory, long offset, int entry) {
        WORD.setRelease(memory, offset, entry);
    }
}
