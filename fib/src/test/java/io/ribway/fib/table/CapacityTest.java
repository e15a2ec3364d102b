package io.ribway.fib.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.Prefix;
import io.ribway.fib.memory.FibFullException;
import io.ribway.fib.memory.Readers;
import io.ribway.fib.memory.Reclaimer;
import io.ribway.fib.memory.StalledReaders;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CapacityTest {
    private static final int HOST_ROUTES = 100_000;

    @ParameterizedTest
    @CsvSource({"IPV4, 4000000, 24", "IPV6, 1000000, 48"})
    void holdsTheStatedPrefixesWithScatteredHostRoutesAmongThem(Family family, int count, int length) {
        Random random = new Random(21);
        List<Prefix> hosts = scatteredHosts(family, random, HOST_ROUTES);
        int networks = count - HOST_ROUTES;
        IntFunction<Prefix> network = i -> new Prefix(family, (1L << 61) + (3L * i << (64 - length)), 0, length);
        try (Tables tables = new Tables(family, 1, count)) {
            hosts.forEach(host -> tables.writer.put(0, host, TableWriter.MAX_VALUE));
            IntStream.range(0, networks).forEach(i -> tables.writer.put(0, network.apply(i), i + 1));

            assertThat(tables.writer.size(0)).isEqualTo(count);
            assertThat(tables.writer.bytesInUse(0)).isLessThan(160L << 20);
            assertThat(hosts).allMatch(host -> tables.lookup(0, host.first()) == TableWriter.MAX_VALUE);

            hosts.forEach(host -> tables.writer.remove(0, host));
            IntPredicate isWrong = i -> tables.lookup(0, network.apply(i).last()) != i + 1;
            assertThat(IntStream.range(0, networks).filter(isWrong)).isEmpty();

            IntStream.range(0, networks).forEach(i -> tables.writer.remove(0, network.apply(i)));
            assertThat(tables.writer.size(0)).isZero();
            assertThat(tables.writer.bytesInUse(0)).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource
    void fullTablesRefuseANewPrefixUnchangedButStillReplaceAndRemove(Family family) {
        List<Prefix> hosts = scatteredHosts(family, new Random(22), 3);
        Prefix extra = hosts.get(2);
        try (Tables tables = new Tables(family, 2, 2)) {
            tables.writer.put(0, hosts.get(0), 1);
            tables.writer.put(1, hosts.get(1), 2);
            MemorySegment before = MemorySegment.ofArray(tables.memory.toArray(ValueLayout.JAVA_LONG));

            for (Prefix refused : List.of(extra, Prefix.of(extra.first(), 0))) {
                assertThatThrownBy(() -> tables.writer.put(0, refused, 3))
                        .isInstanceOf(FibFullException.class)
                        .hasMessage("the FIB is full: all 2 " + family + " prefixes are in use");
                assertThat(tables.writer.get(0, refused)).isEqualTo(TableWriter.NO_MATCH);
            }
            assertThat(tables.memory.mismatch(before)).isEqualTo(-1);

            assertThat(tables.writer.put(0, hosts.get(0), 4)).isEqualTo(1);
            assertThat(tables.writer.remove(1, hosts.get(1))).isEqualTo(2);
            tables.writer.put(0, extra, 3);
            assertThat(tables.lookup(0, extra.first())).isEqualTo(3);
        }
    }

    @ParameterizedTest
    @EnumSource
    void afterChurnUnderStalledReadersTheWholeCapacityTakesTheCostliestPrefixes(Family family) {
        int capacity = 5000;
        Random random = new Random(23);
        RandomPrefixes clustered = new RandomPrefixes(family, random);
        StalledReaders readers = new StalledReaders();
        try (Tables tables = new Tables(family, new TableCapacity(2, capacity), readers)) {
            for (int round = 0; round < 6; round++) {
                int table = round % 2;
                List<Prefix> prefixes = table == 0
                        ? Stream.generate(() -> clustered.next(20))
                                .distinct()
                                .limit(capacity)
                                .toList()
                        : scatteredHosts(family, random, capacity);
                prefixes.forEach(prefix -> tables.writer.put(table, prefix, 1));
                assertThat(prefixes).allMatch(prefix -> tables.lookup(table, prefix.last()) == 1);

                int waits = readers.waits();
                prefixes.forEach(prefix -> tables.writer.remove(table, prefix));
                assertThat(readers.waits()).as("removing never waits").isEqualTo(waits);
                assertThat(tables.writer.bytesInUse(table)).isZero();
            }
            assertThat(readers.waits())
                    .as("the pool ran out of unretired memory")
                    .isPositive();
        }
    }

    @Test
    void replacingAndRemovingWorkInPlaceWhenThePoolIsExhausted() {
        List<Prefix> subnets = LongStream.range(0, 600)
                .mapToObj(i -> new Prefix(Family.IPV6, (0x2001_0db8L << 32) | i, 0, 64))
                .toList();
        TableLayout layout = new TableLayout(Family.IPV6, 16, new TableCapacity(1, subnets.size()));
        try (Tables tables = new Tables(Family.IPV6, layout.capacity(), Readers.NONE)) {
            NodeStore nodes = new NodeStore(tables.memory, layout, new Reclaimer(new StalledReaders()));
            NodePool pool = nodes.pool();
            Trie trie = new Trie(tables.memory, layout, 0, nodes);
            subnets.forEach(subnet -> trie.put(subnet, Entry.leaf(64, 1)));
            long nodeBytes = pool.liveBytes();
            while (pool.usedEnd() < layout.totalBytes()) {
                pool.allocate(Entry.NODE_ALIGNMENT);
            }
            long ballastBytes = pool.liveBytes() - nodeBytes;

            for (Prefix subnet : subnets) {
                assertThat(tables.lookup(0, subnet.last())).isOne();
                trie.put(subnet, Entry.leaf(64, 2));
                assertThat(tables.lookup(0, subnet.last())).isEqualTo(2);
                trie.remove(subnet, Entry.EMPTY);
                assertThat(tables.lookup(0, subnet.last())).isEqualTo(TableWriter.NO_MATCH);
            }
            assertThat(pool.liveBytes()).isEqualTo(ballastBytes);
        }
    }

    @Test
    void aLongLoadCollectsByItselfAndStaysCompact() {
        Random random = new Random(24);
        try (Tables tables = new Tables(Family.IPV6, 1, 1_000_000)) {
            for (int i = 0; i < 200_000; i++) {
                long high = (0x3fffL << 48) | random.nextLong(1 << 19);
                tables.writer.put(0, new Prefix(Family.IPV6, high, 0, 64), 1);
            }

            assertThat(tables.writer.liveMemory().getLast().byteSize())
                    .isLessThan(tables.writer.bytesInUse(0) + 2 * TableLayout.HUGE_PAGE_BYTES);
        }
    }

    private static List<Prefix> scatteredHosts(Family family, Random random, int count) {
        return Stream.generate(() -> Prefix.host(RandomPrefixes.anywhere(family, random)))
                .distinct()
                .limit(count)
                .toList();
    }
}
