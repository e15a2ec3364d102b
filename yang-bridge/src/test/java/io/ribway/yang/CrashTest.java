package io.ribway.yang;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrashTest {
    @TempDir
    Path directory;

    @Test
    void aKillLeavesTheAcknowledgedCommitOrTheNextWhole() throws Exception {
        Random random = new Random(9);
        for (int round = 0; round < 8; round++) {
            Process child = committer("unlimited");
            List<String> acknowledged = new ArrayList<>();
            try (BufferedReader out = child.inputReader()) {
                for (int left = 5 + random.nextInt(60); left > 0; left--) {
                    acknowledged.add(out.readLine());
                }
                LockSupport.parkNanos(random.nextInt(5_000_000));
                child.toHandle().destroyForcibly();
                out.lines().forEach(acknowledged::add);
            } finally {
                child.destroyForcibly().waitFor();
            }
            long last = Long.parseLong(acknowledged.getLast());
            assertThat(wholeCommitOnDisk()).isBetween(last, last + 1);
        }
    }

    /** A limit on the size of files makes the kernel take part of a write and refuse the rest, like a full disk. */
    @ParameterizedTest
    @CsvSource({"10, 0", "70, 3"})
    void aFullDiskLeavesTheOldConfigurationInTheRouterAndOnDisk(int kibibytes, int commitsThatFit) throws Exception {
        Process child = committer(Integer.toString(kibibytes));
        List<String> lines = child.inputReader().lines().toList();
        child.waitFor();

        assertThat(lines).hasSize(commitsThatFit + 2).endsWith("in step");
        assertThat(lines.get(commitsThatFit)).contains("cannot store the commit", "taken back");
        assertThat(wholeCommitOnDisk()).isEqualTo(commitsThatFit);
    }

    private long wholeCommitOnDisk() throws Exception {
        try (Datastore store = Datastore.open(Configs.SCHEMA, directory)) {
            long number = store.hasCommits() ? store.history().getFirst().number() : 0;
            Configuration expected = number == 0 ? Configs.EMPTY : Configs.load(Committer.configuration(number));
            assertThat(Configs.json(store.running())).isEqualTo(Configs.json(expected));
            assertThat(store.history()).hasSize((int) Math.min(number, Datastore.MAX_ROLLBACK + 1));
            return number;
        }
    }

    private Process committer(String fileSizeLimit) throws IOException {
        return new ProcessBuilder(
                        "bash",
                        "-c",
                        "ulimit -f " + fileSizeLimit + " && exec \"$@\"",
                        "bash",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:-UsePerfData",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Committer.class.getName(),
                        directory.toString())
                .redirectErrorStream(true)
                .start();
    }
}
