package io.ribway.fib.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.fib.memory.Readers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Prefetching the wrong entries would change no result, so these tests read what was asked for. */
class PrefetchingTest {
    private static final TableCapacity CAPACITY = new TableCapacity(2, 64);

    /** For each call, the entries that it asked for. */
    private final List<List<Integer>> asked = new ArrayList<>();

    @Test
    void anIpv4BurstAsksForTheEntriesOfItsAddresses() {
        try (Tables tables = new Tables(Family.IPV4, CAPACITY, Readers.NONE)) {
            tables.writer.put(1, Prefix.parse("192.0.2.0/24"), 5);
            tables.writer.put(1, Prefix.parse("203.0.113.0/24"), 6);
            int[] addresses = {0, bits("203.0.113.255"), bits("192.0.3.0"), bits("192.0.2.1"), 0};
            int[] values = new int[addresses.length];

            new Ipv4Table(tables.memory, CAPACITY)
                    .newBulkLookup(addresses, readerOf(tables))
                    .lookup(1, values, 1, 4);

            assertThat(values).containsExactly(0, 6, TableWriter.NO_MATCH, 5, 0);
            assertThat(asked).containsExactly(List.of(6, TableWriter.NO_MATCH, 5));
        }
    }

    @Test
    void anIpv6BurstAsksForTheEntriesOfEachDeeperLevel() {
        try (Tables tables = new Tables(Family.IPV6, CAPACITY, Readers.NONE)) {
            tables.writer.put(1, Prefix.parse("2001:db8:1::/48"), 5);
            tables.writer.put(1, Prefix.parse("2001:db8:ff02::/48"), 6);
            long[] highs = {0x2001_0db8_ff02_0000L, 0x2001_0db8_0001_ffffL};
            int[] values = new int[2];

            new Ipv6Table(tables.memory, CAPACITY)
                    .newBulkLookup(readerOf(tables))
                    .lookup(1, highs, new long[2], values, 0, 2);

            assertThat(values).containsExactly(6, 5);
            assertThat(asked).hasSize(3).last().isEqualTo(List.of(6, 5));
        }
    }

    private Prefetcher.Maker readerOf(Tables tables) {
        return (keys, shift) -> (table, from, to) -> asked.add(IntStream.range(from, to)
                .mapToLong(i -> table - tables.memory.address() + (long) (keys[i] >>> shift) * Narrow.BYTES)
                .mapToObj(offset -> Narrow.load(tables.memory, offset))
                .toList());
    }

    private static int bits(String address) {
        return IpAddress.parse(address).ipv4Bits();
    }
}
