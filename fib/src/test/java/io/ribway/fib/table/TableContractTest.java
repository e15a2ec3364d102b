package io.ribway.fib.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TableContractTest {
    private static final long HUGE_PAGE = 2L << 20;

    @ParameterizedTest
    @EnumSource
    void aDefaultRouteAnswersEverywhereWithoutTouchingTheFirstLevel(Family family) {
        IpAddress address = RandomPrefixes.anywhere(family, new Random(31));
        try (Tables tables = new Tables(family, TableCapacity.MAX_TABLES, 1)) {
            tables.writer.put(63, Prefix.of(address, 0), 7);

            assertThat(tables.lookup(63, address)).isEqualTo(7);
            assertThat(tables.lookup(62, address)).isEqualTo(TableWriter.NO_MATCH);
            assertThat(tables.writer.size(63)).isOne();
            long bytes = tables.writer.firstLevelBytes();
            MemorySegment untouched = tables.memory.asSlice(62 * bytes, bytes);
            assertThat(tables.memory.asSlice(63 * bytes, bytes).mismatch(untouched))
                    .isEqualTo(-1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aBulkLookupWritesOnlyItsRange(Family family) {
        Random random = new Random(32);
        List<IpAddress> addresses = Stream.generate(() -> RandomPrefixes.anywhere(family, random))
                .limit(140)
                .toList();
        try (Tables tables = new Tables(family, 1, addresses.size())) {
            for (int i = 0; i < addresses.size(); i++) {
                tables.writer.put(0, Prefix.of(addresses.get(i), family.bits() - i % 10), i + 1);
            }
            for (int count = 0; count <= 130; count++) {
                int to = 5 + count;
                int[] values = new int[addresses.size()];
                Arrays.fill(values, -1);

                tables.burst(0, addresses).lookup(values, 5, to);

                IntStream expected = IntStream.range(0, values.length).map(i -> i >= 5 && i < to ? i + 1 : -1);
                assertThat(values).isEqualTo(expected.toArray());
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void liveMemoryIsWholeHugePagesOfLargeTablesAndOfTheirNodes(Family family) {
        Random random = new Random(33);
        List<Prefix> hosts = Stream.generate(() -> Prefix.host(RandomPrefixes.anywhere(family, random)))
                .limit(5000)
                .toList();
        try (Tables tables = new Tables(family, 3, 100_000)) {
            assertThat(tables.writer.liveMemory()).isEmpty();
            tables.writer.put(0, hosts.getFirst(), 1);
            assertThat(tables.writer.liveMemory()).isEmpty();

            hosts.forEach(host -> tables.writer.put(1, host, 1));

            List<MemorySegment> live = tables.writer.liveMemory();
            assertThat(live)
                    .as("the first level, the flat nodes of each depth, and the pool")
                    .hasSize(family == Family.IPV4 ? 3 : 6)
                    .allMatch(part -> (part.address() - tables.memory.address()) % HUGE_PAGE == 0)
                    .allMatch(part -> part.byteSize() % HUGE_PAGE == 0);
            long firstLevelBytes = tables.writer.firstLevelBytes();
            long skipped =
                    tables.memory.address() + firstLevelBytes - live.getFirst().address();
            assertThat(skipped)
                    .as("table 1 lies inside")
                    .isBetween(0L, live.getFirst().byteSize() - firstLevelBytes);
            long used = tables.writer.bytesInUse(1);
            assertThat(live.stream().skip(1).mapToLong(MemorySegment::byteSize).sum())
                    .isBetween(used, used + (live.size() - 1) * HUGE_PAGE);
            assertThat(tables.memory.byteSize() % HUGE_PAGE).isZero();

            hosts.forEach(host -> tables.writer.remove(1, host));
            tables.reclaimer.drain();
            IntStream.range(0, 5000)
                    .forEach(i -> tables.writer.put(2, Prefix.of(hosts.get(i).first(), 16), 1));
            assertThat(tables.writer.liveMemory())
                    .as("the nodes have shrunk to those of one host")
                    .hasSameSizeAs(live)
                    .elements(IntStream.range(1, live.size()).toArray())
                    .allMatch(part -> part.byteSize() == HUGE_PAGE);
        }
    }

    @Test
    void anIpv4EntryWidensAndNarrowsAgainAndKeepsItsLength() {
        Prefix outer = Prefix.parse("198.18.0.0/15");
        Prefix inner = Prefix.parse("198.18.7.0/24");
        Prefix host = Prefix.parse("198.18.7.9/32");
        List<IpAddress> addresses = List.of(outer.first(), inner.first(), host.first());
        try (Tables tables = new Tables(Family.IPV4, 2, 10)) {
            for (int value : new int[] {0x3ffd, 0x3ffe, 0x3fff, 0x4000, 0xffff, 0x10000, 1}) {
                tables.writer.put(1, inner, value);
                tables.writer.put(1, outer, value + 1);
                tables.writer.put(1, host, 5);
                assertThat(tables.lookup(1, addresses)).containsExactly(value + 1, value, 5);
                tables.writer.remove(1, host);
                tables.writer.remove(1, outer);
                assertThat(tables.lookup(1, addresses)).containsExactly(TableWriter.NO_MATCH, value, value);
                assertThat(tables.lookup(0, addresses)).containsOnly(TableWriter.NO_MATCH);
            }
        }
    }

    @Test
    void badArgumentsAreRefusedByName() {
        Prefix prefix = Prefix.parse("192.0.2.0/24");
        try (Tables tables = new Tables(Family.IPV4, 2, 10)) {
            assertThatThrownBy(() -> tables.writer.put(0, prefix, 0)).hasMessageContaining("1 to 16777215, not 0");
            assertThatThrownBy(() -> tables.writer.put(0, prefix, 1 << 24)).hasMessageContaining("not 16777216");
            assertThatThrownBy(() -> tables.writer.put(2, prefix, 1)).hasMessageContaining("no IPv4 table 2");
            assertThatThrownBy(() -> tables.writer.remove(0, Prefix.parse("2001:db8::/32")))
                    .hasMessage("2001:db8::/32 is not an IPv4 prefix");
            assertThatThrownBy(() -> tables.lookup(2, prefix.first())).isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> new Ipv4Table(tables.memory, new TableCapacity(3, 10)))
                    .hasMessageContaining("3 IPv4 tables with 10 prefixes need");
            assertThatThrownBy(() -> new Ipv6Table(tables.memory.asSlice(1), new TableCapacity(1, 1)))
                    .hasMessageContaining("aligned");
            assertThat(tables.writer.size(0)).isZero();
        }
        assertThatThrownBy(() -> new TableCapacity(65, 1)).hasMessageContaining("1 to 64 tables, not 65");
        assertThatThrownBy(() -> new TableCapacity(1, 0)).hasMessageContaining("prefixes, not 0");
    }
}
