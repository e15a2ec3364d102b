package io.ribway.fib.table;

/** Has the processor fetch entries before they are read, which takes machine code that this module does not have. */
public interface Prefetcher {
    Maker NONE = (keys, shift) -> (table, from, to) -> {};

    /** Asks for the 2-byte entries that {@code keys[from..to)} pick in the table at a native address. */
    void entries(long table, int from, int to);

    /** Binds a prefetcher to an array beforehand, so that its calls need not allocate. */
    interface Maker {
        /** An unsigned key picks an entry by what is left of it after a shift to the right. */
        Prefetcher over(int[] keys, int shift);
    }
}
