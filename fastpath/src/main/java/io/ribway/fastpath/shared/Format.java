package io.ribway.fastpath.shared;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.ribway.linux.Mapping;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;

/**
 * The start of every shared mapping, by which a process refuses memory that another release laid out.
 *
 * <pre>
 * | magic (4) | version (4) | parameters (4 each) |
 * </pre>
 */
final class Format {
    /** Raise this with every change to a layout or an enum in this package or in the FIB. */
    static final int VERSION = 1;

    private static final int MAGIC = 0x52_49_42_57;
    private static final int PARAMETERS = 2;

    private Format() {}

    static void stamp(MemorySegment memory, int... parameters) {
        memory.setAtIndex(JAVA_INT, 0, MAGIC);
        memory.setAtIndex(JAVA_INT, 1, VERSION);
        MemorySegment.copy(parameters, 0, memory, JAVA_INT, (long) PARAMETERS * Integer.BYTES, parameters.length);
    }

    static Mapping open(Path file) throws IOException {
        Mapping mapping = Mapping.openShared(file);
        int magic = mapping.segment().getAtIndex(JAVA_INT, 0);
        int version = mapping.segment().getAtIndex(JAVA_INT, 1);
        if (magic != MAGIC || version != VERSION) {
            mapping.close();
            throw new IOException(
                    magic != MAGIC
                            ? file + " is not Ribway's shared memory"
                            : "the shared memory has version " + version + ", but this release uses " + VERSION);
        }
        return mapping;
    }

    static int parameter(MemorySegment memory, int index) {
        return memory.getAtIndex(JAVA_INT, PARAMETERS + index);
    }
}
