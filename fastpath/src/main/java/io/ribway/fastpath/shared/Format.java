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
    static final int VERSION = 6;

    static final int CHANNEL = 0x52_57_43_48;
    static final int TABLES = 0x52_57_54_42;
    private static final int PARAMETERS = 2;

    private Format() {}

    static void stamp(MemorySegment memory, int kind, int... parameters) {
        memory.setAtIndex(JAVA_INT, 0, kind);
        memory.setAtIndex(JAVA_INT, 1, VERSION);
        MemorySegment.copy(parameters, 0, memory, JAVA_INT, (long) PARAMETERS * Integer.BYTES, parameters.length);
    }

    static Mapping open(Path file, int kind) throws IOException {
        Mapping mapping = Mapping.openShared(file);
        int magic = mapping.segment().getAtIndex(JAVA_INT, 0);
        int version = mapping.segment().getAtIndex(JAVA_INT, 1);
        if (magic != kind || version != VERSION) {
            mapping.close();
            throw new IOException(
                    magic != kind
                            ? file + " is not Ribway's shared memory"
                            : "the shared memory has version " + version + ", but this release uses " + VERSION);
        }
        return mapping;
    }

    static int parameter(MemorySegment memory, int index) {
        return memory.getAtIndex(JAVA_INT, PARAMETERS + index);
    }
}
