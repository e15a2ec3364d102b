package io.ribway.fib.table;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/**
 * The word that holds a table's /0, which would otherwise fill the whole first level.
 *
 * <pre>
 *  63              32 31               0
 * +------------------+------------------+
 * | count of changes |      value       |
 * +------------------+------------------+
 * </pre>
 *
 * <p>A reader loads it before a lookup and checks it afterwards. Otherwise it could pair "no longer prefix" from one
 * moment with the default of another, and return a value that was never right. It looks again only when a change has
 * been completed, so a writer that stalls or dies cannot hold it up.
 */
final class DefaultRoute {
    static final int BYTES = Long.BYTES;

    private static final VarHandle WORD = JAVA_LONG.varHandle();

    private DefaultRoute() {}

    static long load(MemorySegment memory, long offset) {
        return (long) WORD.getAcquire(memory, offset);
    }

    static int value(long word) {
        return (int) word;
    }

    /** Whether {@code word} has held during all loads since it was loaded. */
    static boolean stillHolds(MemorySegment memory, long offset, long word) {
        VarHandle.acquireFence();
        return load(memory, offset) == word;
    }

    static void publish(MemorySegment memory, long offset, int value) {
        long changes = (load(memory, offset) >>> Integer.SIZE) + 1;
        WORD.setRelease(memory, offset, (changes << Integer.SIZE) | value);
    }
}
