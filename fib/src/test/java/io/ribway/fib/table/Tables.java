package io.ribway.fib.table;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.memory.Readers;
import io.ribway.fib.memory.Reclaimer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Files;
import java.util.List;

/** The tables of either family in a sparse file. As in a router, readers have a mapping of their own, read-only. */
final class Tables implements AutoCloseable {
    final Reclaimer reclaimer;
    final TableWriter writer;
    final MemorySegment memory;

    private final Arena arena = Arena.ofShared();
    private final Lookup lookup;

    /** A bulk lookup whose addresses are already in arrays. */
    interface Burst {
        void lookup(int[] values, int from, int to);
    }

    private interface Lookup {
        int one(int table, IpAddress address);

        Burst burst(int table, List<IpAddress> addresses);
    }

    Tables(Family family, int tables, int prefixes) {
        this(family, new TableCapacity(tables, prefixes), Readers.NONE);
    }

    Tables(Family family, TableCapacity capacity, Readers readers) {
        reclaimer = new Reclaimer(readers);
        boolean ipv4 = family == Family.IPV4;
        long bytes = ipv4 ? Ipv4Table.bytesFor(capacity) : Ipv6Table.bytesFor(capacity);
        try (FileChannel file = FileChannel.open(Files.createTempFile("tables", ""), READ, WRITE, DELETE_ON_CLOSE)) {
            memory = file.map(MapMode.READ_WRITE, 0, bytes, arena);
            MemorySegment view = file.map(MapMode.READ_ONLY, 0, bytes, arena);
            lookup = ipv4
                    ? new Ipv4Lookup(new Ipv4Table(view, capacity))
                    : new Ipv6Lookup(new Ipv6Table(view, capacity));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        writer = ipv4
                ? new Ipv4Table(memory, capacity).newWriter(reclaimer)
                : new Ipv6Table(memory, capacity).newWriter(reclaimer);
    }

    int lookup(int table, IpAddress address) {
        return lookup.one(table, address);
    }

    int[] lookup(int table, List<IpAddress> addresses) {
        int[] values = new int[addresses.size()];
        burst(table, addresses).lookup(values, 0, values.length);
        return values;
    }

    Burst burst(int table, List<IpAddress> addresses) {
        return lookup.burst(table, addresses);
    }

    @Override
    public void close() {
        arena.close();
    }

    private record Ipv4Lookup(Ipv4Table view) implements Lookup {
        @Override
        public int one(int table, IpAddress address) {
            return view.lookup(table, address.ipv4Bits());
        }

        @Override
        public Burst burst(int table, List<IpAddress> addresses) {
            int[] bits = addresses.stream().mapToInt(IpAddress::ipv4Bits).toArray();
            return (values, from, to) -> view.lookup(table, bits, values, from, to);
        }
    }

    private record Ipv6Lookup(Ipv6Table view) implements Lookup {
        @Override
        public int one(int table, IpAddress address) {
            return view.lookup(table, address.high(), address.low());
        }

        @Override
        public Burst burst(int table, List<IpAddress> addresses) {
            long[] highs = addresses.stream().mapToLong(IpAddress::high).toArray();
            long[] lows = addresses.stream().mapToLong(IpAddress::low).toArray();
            Ipv6BulkLookup bulk = view.newBulkLookup();
            return (values, from, to) -> bulk.lookup(table, highs, lows, values, from, to);
        }
    }
}
