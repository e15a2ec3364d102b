package io.ribway.cli.remote;

import io.ribway.cli.command.Refusal;
import io.ribway.linux.Processes;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --state-dir} option, and what lies in that directory. */
public final class StateDirectory {
    /** A socket's path has room for this many bytes. */
    private static final int MAX_SOCKET_PATH = 100;

    private static final String SOCKET = "control.sock";

    /** Binds or connects. */
    interface SocketUse {
        void use(UnixDomainSocketAddress address) throws IOException;
    }

    @Option(
            names = "--state-dir",
            paramLabel = "DIR",
            description = "Where the router keeps its commits and its socket. Default: $RIBWAY_STATE_DIR; else"
                    + " /var/lib/ribway for root, and ~/.local/state/ribway for others.")
    private @Nullable Path given;

    public static StateDirectory at(Path directory) {
        StateDirectory state = new StateDirectory();
        state.given = directory;
        return state;
    }

    public Path path() {
        if (given != null) {
            return given;
        }
        String fromEnvironment = System.getenv("RIBWAY_STATE_DIR");
        if (fromEnvironment != null && !fromEnvironment.isEmpty()) {
            return Path.of(fromEnvironment);
        }
        return Processes.isRoot()
                ? Path.of("/var/lib/ribway")
                : Path.of(System.getProperty("user.home"), ".local", "state", "ribway");
    }

    public Path commits() {
        return path().resolve("commits");
    }

    /** Creates the directory, and keeps other routers out of it until the result is closed. */
    public FileChannel lock() throws IOException {
        if (!Files.isDirectory(path())) {
            Files.createDirectories(path());
            Files.setPosixFilePermissions(path(), PosixFilePermissions.fromString("rwx------"));
        }
        FileChannel file = FileChannel.open(
                path().resolve("lock"),
                Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        if (file.tryLock() == null) {
            file.close();
            throw new Refusal("another router runs with the state directory " + path()
                    + ". Stop it, or give this one its own with --state-dir");
        }
        return file;
    }

    Path socket() {
        return path().resolve(SOCKET);
    }

    /** A path that is too long for a socket is reached through a short-lived link. */
    void withSocket(SocketUse action) throws IOException {
        if (socket().toString().getBytes(StandardCharsets.UTF_8).length <= MAX_SOCKET_PATH) {
            action.use(UnixDomainSocketAddress.of(socket()));
            return;
        }
        Path scratch = Files.createTempDirectory("ribway");
        Path link = Files.createSymbolicLink(scratch.resolve("state"), path().toAbsolutePath());
        try {
            action.use(UnixDomainSocketAddress.of(link.resolve(SOCKET)));
        } finally {
            Files.delete(link);
            Files.delete(scratch);
        }
    }
}
