package io.ribway.fib.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.Prefix;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulesTest {
    private static final int EMPTY_BYTES = 320;

    @ParameterizedTest
    @CsvSource({"IPV4, 20", "IPV6, 50"})
    void theHeapTakenFollowsTheCountUpAndDown(Family family, long bytesPerPrefix) {
        Random random = new Random(51);
        List<Prefix> prefixes = Stream.generate(() -> Prefix.host(RandomPrefixes.anywhere(family, random)))
                .distinct()
                .limit(20_000)
                .toList();
        Rules rules = new Rules(family);
        int leaf = Entry.leaf(family.bits(), 1);
        for (Prefix prefix : prefixes) {
            rules.put(prefix, leaf);
            assertThat(rules.heapBytes()).isLessThanOrEqualTo(Math.max(EMPTY_BYTES, bytesPerPrefix * rules.size()));
        }
        for (Prefix prefix : prefixes) {
            assertThat(rules.get(prefix)).isEqualTo(leaf);
            rules.remove(prefix);
            assertThat(rules.heapBytes()).isLessThanOrEqualTo(Math.max(EMPTY_BYTES, bytesPerPrefix * rules.size()));
        }
        assertThat(rules.size()).isZero();
    }
}
