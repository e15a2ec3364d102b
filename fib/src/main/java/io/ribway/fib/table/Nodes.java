package io.ribway.fib.table;

import java.lang.foreign.MemorySegment;

/**
 * The writer's view of a node format, flat or packed. A node has 256 slots, one for each
 * value of the 8 address bits after its <em>depth</em>. Its entries lie in slot order, and neighbouring slots may share
 * one.
 *
 * <p>No method changes what a reader can reach. Those that need another shape return a link to a new node with the same
 * meaning, which the caller publishes.
 */
interface Nodes {
    int STRIDE = 8;
    int SLOTS = 1 << STRIDE;

    /** The slot of an address in a node at {@code depth}, given the half of the address that holds those bits. */
    static int slot(long half, int depth) {
        // A shift counts modulo 64, so this serves both halves.
        return (int) (half >>> (Long.SIZE - STRIDE - depth)) & (SLOTS - 1);
    }

    /** Where the entry of a slot lies, in a node of either format. */
    static long locate(MemorySegment memory, int link, int slot) {
        long node = Entry.node(link);
        return Entry.isPacked(link) ? PackedNodes.entryOffset(memory, node, slot) : FlatNodes.entryOffset(node, slot);
    }

    /**
     * A link to a node that means the same as {@code entry}, a leaf or a link, and in which the slots {@code first} to
     * {@code last} share no entry with others. There must be room.
     */
    int separate(int entry, int first, int last);

    /** A link to a node that means the same in fewer entries, or {@code link} if there is none or no room for one. */
    int compact(int link, int depth);

    /** Frees a node that nothing links to any more, once no reader can be inside it. */
    void retire(long node);
}
