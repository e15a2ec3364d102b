package io.ribway.perf.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ribway.cli.command.Refusal;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.Prefix;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    private static final Table FULL = Table.generate(1_062_046, 1);

    @TempDir
    Path directory;

    @Test
    void theSeedDecidesTheTable() {
        assertThat(Table.generate(5000, 7)).isEqualTo(Table.generate(5000, 7));
        assertThat(Table.generate(5000, 7).prefixes())
                .isNotEqualTo(Table.generate(5000, 8).prefixes());
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 101, 4321})
    void hasAsManyDistinctPrefixesAsAskedFor(int size) {
        assertThat(Table.generate(size, 3).prefixes()).hasSize(size).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource({"IPV4, 16, 13490", "IPV4, 24, 537698", "IPV4, 32, 886", "IPV6, 32, 22548", "IPV6, 48, 75488"})
    void hasTheInternetsLengths(Family family, int length, long count) {
        assertThat(FULL.of(family).stream()
                        .filter(prefix -> prefix.length() == length)
                        .count())
                .isEqualTo(count);
    }

    /** The counts are those of the Internet in 2023. */
    @ParameterizedTest
    @CsvSource({
        "IPV4, 16, 25398",
        "IPV4, 20, 140640",
        "IPV4, 22, 248380",
        "IPV6, 24, 7224",
        "IPV6, 40, 19078",
        "IPV6, 44, 25903"
    })
    void occupiesAboutAsManyBlocksAsTheInternet(Family family, int length, long blocks) {
        long occupied = FULL.of(family).stream()
                .filter(prefix -> prefix.length() > length)
                .map(prefix -> Prefix.of(prefix.first(), length))
                .distinct()
                .count();
        assertThat(occupied).isCloseTo(blocks, withinPercentage(20));
    }

    @ParameterizedTest
    @CsvSource({"IPV4, 0.51", "IPV6, 0.57"})
    void nestsAboutAsOftenAsTheInternet(Family family, double share) {
        List<Prefix> prefixes = FULL.of(family);
        Prefix outermost = prefixes.getFirst();
        double covered = 0;
        for (Prefix prefix : prefixes) {
            if (outermost.contains(prefix.first())) {
                covered++;
            } else {
                outermost = prefix;
            }
        }
        assertThat(covered / prefixes.size()).isCloseTo(share, withinPercentage(15));
    }

    @Test
    void readsPlainAndGzipFilesAlike() throws IOException {
        String text = "\uFEFF# a table\r\n2001:DB8::/32\r\n\r\n203.0.113.0/24 # one\r\n203.0.113.0/24\r\n";
        Path packed = directory.resolve("packed");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        for (Path file : List.of(packed, Files.writeString(directory.resolve("plain"), text))) {
            assertThat(Table.read(file).prefixes())
                    .containsExactly(Prefix.parse("203.0.113.0/24"), Prefix.parse("2001:db8::/32"));
        }
    }

    @Test
    void namesTheLineOfABadPrefix() throws IOException {
        Path file = Files.writeString(directory.resolve("bad"), "203.0.113.0/24\n203.0.113.0/33\n");
        assertThatThrownBy(() -> Table.read(file)).isInstanceOf(Refusal.class).hasMessageStartingWith(file + ":2: ");
    }

    @Test
    void thinningKeepsTheProportionOfTheFamilies() {
        Table thin = FULL.thinnedTo(1000);
        assertThat(thin.of(Family.IPV4)).hasSize(850);
        assertThat(thin.of(Family.IPV6)).hasSize(150);
    }
}
