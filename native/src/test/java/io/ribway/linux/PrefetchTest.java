package io.ribway.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrefetchTest {
    private final int[] keys = new Random(1).ints(256).toArray();
    private final Prefetch prefetch = new Prefetch(keys, 8);

    @Test
    void touchesNeitherTheKeysNorATableThatIsNotThere() {
        int[] before = keys.clone();
        try (Mapping table = Mapping.anonymous(2L << 24)) {
            Mapping.forbid(table.segment());
            for (int from = 0; from <= keys.length; from++) {
                prefetch.entries(table.segment().address(), from, keys.length);
                prefetch.entries(0, 0, from);
            }
        }
        assertThat(keys).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"-1, 1", "0, 257", "2, 1"})
    void refusesToReadOutsideTheKeys(int from, int to) {
        assertThatThrownBy(() -> prefetch.entries(0, from, to)).isInstanceOf(IndexOutOfBoundsException.class);
    }
}
