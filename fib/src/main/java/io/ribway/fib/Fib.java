package io.ribway.fib;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.path.Adjacencies;
import io.ribway.fib.path.Groups;
import io.ribway.fib.table.Ipv4Table;
import io.ribway.fib.table.Ipv6Table;
import java.lang.foreign.MemorySegment;

/**
 * A reader's view of a FIB. Any thread may call it. Each part starts on a 2 MiB boundary:
 *
 * <pre>
 * | adjacencies | groups | IPv6 tables | IPv4 tables |
 * </pre>
 */
public final class Fib {
    private static final long ALIGNMENT = 2 << 20;

    private final FibCapacity capacity;
    private final Adjacencies adjacencies;
    private final Groups groups;
    private final Ipv6Table ipv6;
    private final Ipv4Table ipv4;

    /** Views native memory of {@link #bytesFor} bytes. All zeroes are an empty FIB. */
    public Fib(MemorySegment memory, FibCapacity capacity) {
        long[] starts = starts(capacity);
        this.capacity = capacity;
        adjacencies = new Adjacencies(part(memory, starts, 0), capacity.adjacencies());
        groups = new Groups(part(memory, starts, 1), capacity.groups());
        ipv6 = new Ipv6Table(part(memory, starts, 2), capacity.of(Family.IPV6));
        ipv4 = new Ipv4Table(part(memory, starts, 3), capacity.of(Family.IPV4));
    }

    public static long bytesFor(FibCapacity capacity) {
        long[] starts = starts(capacity);
        return starts[starts.length - 1];
    }

    public FibCapacity capacity() {
        return capacity;
    }

    public Ipv4Table ipv4() {
        return ipv4;
    }

    public Ipv6Table ipv6() {
        return ipv6;
    }

    public Groups groups() {
        return groups;
    }

    public Adjacencies adjacencies() {
        return adjacencies;
    }

    /** The group of the longest prefix that holds {@code address}; group 0, which has no route, if none does. */
    public int lookup(int table, IpAddress address) {
        return address.family() == Family.IPV4
                ? ipv4.lookup(table, address.ipv4Bits())
                : ipv6.lookup(table, address.high(), address.low());
    }

    private static long[] starts(FibCapacity capacity) {
        long[] sizes = {
            Adjacencies.bytesFor(capacity.adjacencies()),
            Groups.bytesFor(capacity.groups()),
            Ipv6Table.bytesFor(capacity.of(Family.IPV6)),
            Ipv4Table.bytesFor(capacity.of(Family.IPV4))
        };
        long[] starts = new long[sizes.length + 1];
        for (int i = 0; i < sizes.length; i++) {
            starts[i + 1] = starts[i] + Math.ceilDiv(sizes[i], ALIGNMENT) * ALIGNMENT;
        }
        return starts;
    }

    private static MemorySegment part(MemorySegment memory, long[] starts, int index) {
        return memory.asSlice(starts[index], starts[index + 1] - starts[index]);
    }
}
