package io.ribway.fib.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded comparisons with {@link PlainTable}. */
class LongestMatchTest {
    private static final int TABLES = 3;

    // The shortest IPv4 prefixes fill millions of entries each, so the runs that have them are short.
    @ParameterizedTest(name = "{0}, seed {1}, from /{2}, {3} changes")
    @CsvSource({
        "IPV4, 1, 0, 400", "IPV4, 2, 10, 8000", "IPV4, 3, 22, 8000",
        "IPV6, 4, 0, 8000", "IPV6, 5, 0, 8000", "IPV6, 6, 112, 8000"
    })
    void randomChangesMatchThePlainTableAndLeaveNothingBehind(Family family, long seed, int minLength, int changes) {
        Random random = new Random(seed);
        RandomPrefixes prefixes = new RandomPrefixes(family, random);
        List<PlainTable> plain = Stream.generate(PlainTable::new).limit(TABLES).toList();
        List<Prefix> seen = new ArrayList<>();
        try (Tables tables = new Tables(family, TABLES, changes)) {
            for (int i = 0; i < changes; i++) {
                int table = random.nextInt(TABLES);
                seen.add(prefixes.next(minLength));
                Prefix prefix = random.nextBoolean() ? seen.getLast() : seen.get(random.nextInt(seen.size()));
                if (random.nextInt(3) == 0) {
                    assertThat(tables.writer.remove(table, prefix))
                            .isEqualTo(plain.get(table).remove(prefix));
                } else {
                    // Mostly the same few values: equal neighbours must stay distinct prefixes.
                    int value = random.nextInt(4) == 0 ? TableWriter.MAX_VALUE - i : 1 + random.nextInt(2);
                    assertThat(tables.writer.put(table, prefix, value))
                            .isEqualTo(plain.get(table).put(prefix, value));
                }
                tables.reclaimer.collect();
                assertSameAnswers(tables, table, plain.get(table), prefixes.probes(prefix));
            }
            List<IpAddress> probes = seen.stream()
                    .flatMap(prefix -> prefixes.probes(prefix).stream())
                    .toList();
            for (int table = 0; table < TABLES; table++) {
                assertSameAnswers(tables, table, plain.get(table), probes);
                removeAll(tables, table, plain.get(table), prefixes, random);
                assertThat(tables.lookup(table, probes)).containsOnly(TableWriter.NO_MATCH);
                assertThat(tables.writer.bytesInUse(table)).isZero();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void flatAndPackedNodesMixWhileTheFlatOnesRunOutAgainAndAgain(Family family) {
        Random random = new Random(10);
        RandomPrefixes prefixes = new RandomPrefixes(family, random);
        PlainTable plain = new PlainTable();
        List<IpAddress> probes = new ArrayList<>();
        List<Prefix> ballast = Stream.generate(() -> Prefix.host(RandomPrefixes.anywhere(family, random)))
                .distinct()
                .limit(2 * Narrow.NODES)
                .toList();
        int removed = 0;
        try (Tables tables = new Tables(family, 2, 3 * Narrow.NODES)) {
            ballast.forEach(host -> tables.writer.put(1, host, 1));
            for (int i = 0; i < 2000; i++) {
                if (random.nextInt(4) == 0) {
                    tables.writer.remove(1, ballast.get(removed++));
                    tables.reclaimer.drain();
                }
                Prefix prefix = random.nextBoolean()
                        ? prefixes.next(12)
                        : Prefix.of(RandomPrefixes.anywhere(family, random), random.nextInt(17, family.bits() + 1));
                int value = random.nextBoolean() ? i + 1 : Narrow.WIDE - 1 + random.nextInt(3);
                assertThat(tables.writer.put(0, prefix, value)).isEqualTo(plain.put(prefix, value));
                probes.addAll(prefixes.probes(prefix));
            }
            assertSameAnswers(tables, 0, plain, probes);
            assertThat(tables.lookup(
                            1, ballast.stream().skip(removed).map(Prefix::first).toList()))
                    .containsOnly(1);
            removeAll(tables, 0, plain, prefixes, random);
            assertThat(tables.writer.bytesInUse(0)).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyLengthNestsAroundOneAddress(Family family) {
        Random random = new Random(7);
        RandomPrefixes prefixes = new RandomPrefixes(family, random);
        IpAddress address = RandomPrefixes.anywhere(family, random);
        PlainTable plain = new PlainTable();
        List<IpAddress> probes = new ArrayList<>();
        try (Tables tables = new Tables(family, 1, family.bits() + 1)) {
            for (int length = family.bits(); length >= 0; length--) {
                Prefix prefix = Prefix.of(address, length);
                tables.writer.put(0, prefix, length + 1);
                plain.put(prefix, length + 1);
                probes.addAll(prefixes.probes(prefix));
                assertSameAnswers(tables, 0, plain, probes);
            }
            removeAll(tables, 0, plain, prefixes, random);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aNodeWithAPrefixInEverySlotFillsAndEmpties(Family family) {
        Random random = new Random(8);
        RandomPrefixes prefixes = new RandomPrefixes(family, random);
        PlainTable plain = new PlainTable();
        try (Tables tables = new Tables(family, 1, 512)) {
            for (int length = 25; length <= 32; length++) {
                for (long slot = 0; slot < 256; slot++) {
                    Prefix prefix = new Prefix(family, (0x2001_0d00L | slot) << 32, 0, length);
                    int value = 1 + random.nextInt(2);
                    tables.writer.put(0, prefix, value);
                    plain.put(prefix, value);
                    assertSameAnswers(tables, 0, plain, prefixes.probes(prefix));
                }
            }
            removeAll(tables, 0, plain, prefixes, random);
            assertThat(tables.writer.bytesInUse(0)).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource
    void memoryInUseDependsOnThePrefixesAndNotOnTheirHistory(Family family) {
        Random random = new Random(9);
        RandomPrefixes prefixes = new RandomPrefixes(family, random);
        List<Prefix> all = new ArrayList<>(
                Stream.generate(() -> prefixes.next(12)).distinct().limit(4000).toList());
        try (Tables tables = new Tables(family, 2, 2 * all.size())) {
            all.forEach(prefix -> tables.writer.put(0, prefix, 1));
            Collections.shuffle(all, random);
            all.subList(500, all.size()).forEach(prefix -> tables.writer.remove(0, prefix));
            all.subList(0, 500).forEach(prefix -> tables.writer.put(1, prefix, 1));

            assertThat(tables.writer.bytesInUse(0)).isPositive().isEqualTo(tables.writer.bytesInUse(1));
        }
    }

    private static void removeAll(Tables tables, int table, PlainTable plain, RandomPrefixes prefixes, Random random) {
        List<Prefix> present = new ArrayList<>(plain.prefixes());
        assertThat(tables.writer.size(table)).isEqualTo(present.size());
        Collections.shuffle(present, random);
        for (Prefix prefix : present) {
            assertThat(tables.writer.get(table, prefix)).isEqualTo(plain.get(prefix));
            assertThat(tables.writer.remove(table, prefix)).isEqualTo(plain.remove(prefix));
            assertSameAnswers(tables, table, plain, prefixes.probes(prefix));
        }
        assertThat(tables.writer.size(table)).isZero();
    }

    private static void assertSameAnswers(Tables tables, int table, PlainTable plain, List<IpAddress> addresses) {
        int[] expected = addresses.stream().mapToInt(plain::lookup).toArray();
        int[] oneByOne = addresses.stream()
                .mapToInt(address -> tables.lookup(table, address))
                .toArray();
        assertThat(oneByOne).as("single lookups").isEqualTo(expected);
        assertThat(tables.lookup(table, addresses)).as("bulk lookup").isEqualTo(expected);
    }
}
