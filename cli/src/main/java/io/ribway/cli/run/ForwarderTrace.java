package io.ribway.cli.run;

import io.ribway.cli.command.Patience;
import io.ribway.cli.remote.StateDirectory;
import io.ribway.fastpath.forwarder.ForwarderMain;
import io.ribway.fastpath.forwarder.ForwarderOptions;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A forwarder process, found by the link that it leaves in the state directory. The link leads to its descriptor of
 * the channel, and so dangles as soon as the process has ended.
 */
record ForwarderTrace(long pid, Path channel, List<String> commandLine) {
    private static final Pattern DESCRIPTOR = Pattern.compile("/proc/(\\d+)/fd/\\d+");

    static Optional<ForwarderTrace> find(StateDirectory state) throws IOException {
        Path link = state.forwarderLink();
        try {
            Path channel = Files.readSymbolicLink(link);
            Matcher descriptor = DESCRIPTOR.matcher(channel.toString());
            if (!descriptor.matches()) {
                return Optional.empty();
            }
            Path words = Path.of("/proc", descriptor.group(1), "cmdline");
            List<String> commandLine =
                    List.of(new String(Files.readAllBytes(words), StandardCharsets.UTF_8).split("\0"));
            // The id may have passed to another process, which would not name this link.
            return Optional.of(new ForwarderTrace(Long.parseLong(descriptor.group(1)), channel, commandLine))
                    .filter(trace -> commandLine.contains(link.toString()) && trace.isAlive());
        } catch (NoSuchFileException gone) {
            return Optional.empty();
        }
    }

    /** Unlike {@link ProcessHandle#isAlive}, this is false for a process that nobody has reaped yet. */
    boolean isAlive() {
        return Files.isSymbolicLink(channel);
    }

    ForwarderOptions options() {
        int main = commandLine.indexOf(ForwarderMain.class.getName());
        return ForwarderOptions.parse(commandLine.subList(main + 1, commandLine.size()));
    }

    boolean sharesNetworkNamespace() throws IOException {
        return Files.readSymbolicLink(Path.of("/proc/" + pid + "/ns/net"))
                .equals(Files.readSymbolicLink(Path.of("/proc/self/ns/net")));
    }

    /** Signals the process, with SIGKILL if {@code forcibly}, and returns whether it has ended within the time. */
    boolean end(boolean forcibly, Duration patience) {
        if (isAlive()) {
            ProcessHandle.of(pid).ifPresent(forcibly ? ProcessHandle::destroyForcibly : ProcessHandle::destroy);
        }
        return awaitEnd(patience);
    }

    boolean awaitEnd(Duration patience) {
        return Patience.await(() -> !isAlive(), patience);
    }
}
