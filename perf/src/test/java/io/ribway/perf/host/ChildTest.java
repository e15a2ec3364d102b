package io.ribway.perf.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ChildTest {
    @Test
    void closingEndsAPausedProcessAndItsChildren() throws IOException, InterruptedException {
        String script = "sleep 60 & trap 'kill $!; wait' TERM; echo ready $!; wait";
        List<ProcessHandle> both;
        try (Child child = new Child("shell", new ProcessBuilder("sh", "-c", script), "ready")) {
            long sleeper = Long.parseLong(child.answer().substring("ready ".length()));
            both = Stream.of(child.pid(), sleeper)
                    .map(pid -> ProcessHandle.of(pid).orElseThrow())
                    .toList();
            child.pause();
        }
        assertThat(both).noneMatch(ProcessHandle::isAlive);
    }

    @Test
    void aProcessThatEndsWithoutAnswerIsQuoted() throws IOException {
        try (Child child = new Child("shell", new ProcessBuilder("sh", "-c", "echo no memory >&2"), "ready")) {
            assertThatThrownBy(child::answer).hasMessage("shell has ended:\nno memory");
        }
    }
}
