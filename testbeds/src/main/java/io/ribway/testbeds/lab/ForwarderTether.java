package io.ribway.testbeds.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/**
 * Kills the forwarder of a state directory when it is closed, or when this JVM ends in any way. A forwarder outlives
 * its control process by design, so the parent-death signal does not reach it.
 */
public final class ForwarderTether implements AutoCloseable {
    /** The link leads to /proc/PID/fd/N. The id may have passed to another process, which would not name the link. */
    private static final String SCRIPT = """
            trap '' HUP INT TERM
            read -r _
            link=$(realpath "$1")/forwarder
            pid=$(readlink "$link" | cut -d / -f 3)
            [ -n "$pid" ] && grep -qaF -e "$link" "/proc/$pid/cmdline" && kill -s KILL "$pid"
            """;

    private final Process guard;

    /** The forwarder need not have started yet. */
    public ForwarderTether(Path stateDirectory) {
        try {
            guard = new ProcessBuilder("setsid", "sh", "-c", SCRIPT, "tether", stateDirectory.toString())
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            guard.getOutputStream().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        guard.onExit().join();
    }
}
