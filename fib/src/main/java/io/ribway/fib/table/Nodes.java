package io.ribway.fib.table;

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

    /** Where the entry of a slot lies. */
    long locate(long node, int slot);

    /** The bytes that a node needs. */
    int bytes(long node);

    /**
     * A link to a node that means the same as {@code entry}, a leaf or a link, and in which the slots {@code first} to
     * {@code last} share no entry with others. The pool must have room.
     */
    int separate(int entry, int first, int last);

    /** A link to a node that means the same in fewer entries, or {@code link} if there is none or no room for one. */
    int compact(int link, int depth);
}
