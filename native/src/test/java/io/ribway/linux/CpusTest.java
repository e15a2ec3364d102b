package io.ribway.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.BitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CpusTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"0|0", "2-5,7|2-5,7", "7, 3,2|2-3,7", "1-1|1", "0-3,2-70|0-70"})
    void aListIsWrittenBackInItsShortestForm(String list, String shortest) {
        assertThat(Cpus.format(Cpus.parse(list))).isEqualTo(shortest);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a", "1,", "-1", "1-", "5-2", "1-2-3", "8192", "99999999999"})
    void aBadListIsQuotedInItsRefusal(String list) {
        assertThatThrownBy(() -> Cpus.parse(list))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith("'" + list + "' is not a list of CPUs: ");
    }

    @Test
    void aPinnedThreadIsAllowedOnlyThere() {
        BitSet before = Cpus.allowed();
        BitSet last = Cpus.parse(Integer.toString(before.length() - 1));
        try {
            Cpus.pinCurrentThread(last);
            assertThat(Cpus.allowed()).isEqualTo(last);
        } finally {
            Cpus.pinCurrentThread(before);
        }
    }

    @Test
    void pinningToAnAbsentCpuNamesTheCallAndTheError() {
        assertThatThrownBy(() -> Cpus.pinCurrentThread(Cpus.parse("8191")))
                .isInstanceOfSatisfying(
                        LinuxException.class, e -> assertThat(e.errno()).isEqualTo(Errno.EINVAL))
                .hasMessageStartingWith("sched_setaffinity: ");
    }
}
