package io.ribway.fastpath.shared;

import io.ribway.fib.Fib;
import io.ribway.fib.FibCapacity;
import io.ribway.fib.table.Prefetcher;
import io.ribway.linux.Mapping;
import io.ribway.linux.Prefetch;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;

/**
 * All that decides where a packet goes. The control thread creates it and is its only writer.
 *
 * <pre>
 * 0      | Format, with the FIB's capacity |
 * 4 KiB  | InterfaceTable |
 * 2 MiB  | Fib |
 * </pre>
 */
public final class Tables implements AutoCloseable {
    /** For bulk lookups in the FIB. */
    public static final Prefetcher.Maker PREFETCHERS = (keys, shift) -> new Prefetch(keys, shift)::entries;

    private static final long INTERFACES = 4 << 10;
    private static final long FIB = 2 << 20;

    private final Mapping mapping;
    private final InterfaceTable interfaces;
    private final Fib fib;

    private Tables(Mapping mapping) {
        MemorySegment memory = mapping.segment();
        FibCapacity capacity = new FibCapacity(
                Format.parameter(memory, 0),
                Format.parameter(memory, 1),
                Format.parameter(memory, 2),
                Format.parameter(memory, 3),
                Format.parameter(memory, 4));
        this.mapping = mapping;
        interfaces = new InterfaceTable(
                memory.asSlice(0, FIB).asSlice(INTERFACES, InterfaceTable.BYTES).address());
        fib = new Fib(memory.asSlice(FIB), capacity);
    }

    public static Tables create(FibCapacity capacity) {
        Mapping mapping = Mapping.createShared("ribway-tables", FIB + Fib.bytesFor(capacity));
        Format.stamp(
                mapping.segment(),
                Format.TABLES,
                capacity.tables(),
                capacity.ipv4Prefixes(),
                capacity.ipv6Prefixes(),
                capacity.groups(),
                capacity.adjacencies());
        return new Tables(mapping);
    }

    public static Tables open(Path file) throws IOException {
        return new Tables(Format.open(file, Format.TABLES));
    }

    /** What another process opens. */
    public Path path() {
        return mapping.path();
    }

    public InterfaceTable interfaces() {
        return interfaces;
    }

    public Fib fib() {
        return fib;
    }

    @Override
    public void close() {
        mapping.close();
    }
}
