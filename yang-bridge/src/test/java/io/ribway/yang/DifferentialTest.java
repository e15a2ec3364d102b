package io.ribway.yang;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Longer runs: {@code -Dribway.mutations=5000}. */
class DifferentialTest {
    private static final int MUTATIONS = Integer.getInteger("ribway.mutations", 200);

    /** The rules that need arithmetic on addresses, which XPath lacks. */
    private static final Pattern BEYOND_YANG =
            Pattern.compile("is the broadcast address of|the subnet \\S+ is also on");

    @ParameterizedTest
    @EnumSource
    void verdictsAgreeWithYanglint(Encoding encoding, @TempDir Path directory) throws Exception {
        Yanglint yanglint = new Yanglint(directory);
        Sample original = Sample.parse(Configs.everything());
        yanglint.assertValid("config", encoding, original.text(encoding));
        List<String> disagreements = new ArrayList<>();
        int accepted = 0;
        for (int i = 0; i < MUTATIONS; i++) {
            long seed = (2L * i + encoding.ordinal()) * 0x9e37_79b9_7f4a_7c15L;
            Mutator mutator = new Mutator(original, seed);
            Sample sample = original.copy();
            String change = mutator.mutate(sample) + (i % 4 == 0 ? " and " + mutator.mutate(sample) : "");
            String text = sample.text(encoding);
            List<Problem> ours = errorsThatYangCanState(text);
            Yanglint.Verdict theirs = yanglint.check("config", encoding, text);
            accepted += theirs.valid() ? 1 : 0;
            if (theirs.valid() != ours.isEmpty()) {
                disagreements.add("%n%d: %s: ours %s, yanglint's %s".formatted(i, change, ours, theirs.output()));
            }
        }
        assertThat(disagreements).isEmpty();
        assertThat(accepted).as("both verdicts are common").isBetween(MUTATIONS / 5, MUTATIONS * 4 / 5);
    }

    private static List<Problem> errorsThatYangCanState(String text) throws IOException {
        try {
            Configs.EMPTY.replace(Configs.verbatim(text));
            return List.of();
        } catch (InvalidConfigException e) {
            assertThat(e.problems())
                    .allSatisfy(problem ->
                            assertThat(problem.line()).as("%s", problem).isPositive());
            return e.problems().stream()
                    .filter(problem -> !BEYOND_YANG.matcher(problem.message()).find())
                    .toList();
        }
    }
}
