package io.ribway.fib.table;

import static java.lang.foreign.ValueLayout.JAVA_CHAR;
import static java.lang.foreign.ValueLayout.JAVA_CHAR_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/**
 * An entry of a first level or a flat node as lookups read it: two bytes, so that twice as much of a table stays in the
 * caches and the TLB.
 *
 * <pre>
 * 0 to 16,382        a leaf's value
 * 16,383             wide: the whole {@link Entry} lies in a second array, which is otherwise never touched
 * 16,384 to 65,535   a link to the flat node of this number, less 16,384, at the next depth
 * </pre>
 *
 * <p>An entry widens by itself when it must. One that narrows again leaves the wide one as it was, for a reader that is
 * on its way there.
 */
final class Narrow {
    static final int BYTES = Character.BYTES;
    static final int FIRST_LINK = 1 << 14;
    static final int WIDE = FIRST_LINK - 1;

    /** How many flat nodes a depth can have. */
    static final int NODES = (1 << Character.SIZE) - FIRST_LINK;

    private static final VarHandle WORD = JAVA_CHAR.varHandle();

    private Narrow() {}

    static boolean isValue(int entry) {
        return entry < WIDE;
    }

    /** Zero for a value, and else one. Unlike a comparison, this lets the JIT make vector instructions of a loop. */
    static int oneUnlessValue(int entry) {
        return (WIDE - 1 - entry) >>> 31;
    }

    /** All ones for a link and zero for the rest, to choose between them without a branch. */
    static int linkMask(int entry) {
        return (WIDE - entry) >> 31;
    }

    /** A plain load, like {@link Entry#load}. */
    static int load(MemorySegment memory, long offset) {
        return memory.get(JAVA_CHAR_UNALIGNED, offset);
    }

    static void publish(MemorySegment memory, long offset, int entry) {
        WORD.setRelease(memory, offset, (char) entry);
    }
}
