package io.ribway.fib.table;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/** The way to every {@link Entry} by its offset, whether it lies there whole or has a {@link Narrow} form. */
final class Entries {
    private final MemorySegment memory;
    private final TableLayout layout;

    Entries(MemorySegment memory, TableLayout layout) {
        this.memory = memory;
        this.layout = layout;
    }

    /** For a reader, to whom a leaf's length means nothing. It may be missing. */
    int read(long offset) {
        if (layout.hasNarrowForm(offset)) {
            int narrow = Narrow.load(memory, layout.narrow(offset));
            if (narrow != Narrow.WIDE) {
                return Narrow.isValue(narrow) ? narrow : linkFrom(offset, narrow);
            }
            VarHandle.acquireFence();
        }
        return Entry.load(memory, offset);
    }

    /** For the writer. */
    int load(long offset) {
        int entry = read(offset);
        if (entry > Entry.EMPTY && Narrow.isValue(entry) && layout.hasNarrowForm(offset)) {
            return Entry.leaf(memory.get(JAVA_BYTE, layout.length(offset)), entry);
        }
        return entry;
    }

    /** Stores where readers look. */
    void publish(long offset, int entry) {
        if (!layout.hasNarrowForm(offset)) {
            Entry.publish(memory, offset, entry);
        } else if (Entry.isLink(entry) && !Entry.isPacked(entry)) {
            Narrow.publish(memory, layout.narrow(offset), Narrow.FIRST_LINK + layout.flatNumber(Entry.node(entry)));
        } else if (!Entry.isLink(entry) && Narrow.isValue(Entry.value(entry))) {
            memory.set(JAVA_BYTE, layout.length(offset), (byte) Entry.length(entry));
            Narrow.publish(memory, layout.narrow(offset), Entry.value(entry));
        } else {
            Entry.publish(memory, offset, entry);
            Narrow.publish(memory, layout.narrow(offset), Narrow.WIDE);
        }
    }

    private int linkFrom(long offset, int narrow) {
        return Entry.flatLink(layout.flatNode(layout.depthBelow(offset), narrow - Narrow.FIRST_LINK));
    }
}
