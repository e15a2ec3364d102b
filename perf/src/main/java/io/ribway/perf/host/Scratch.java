package io.ribway.perf.host;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A directory that is deleted on closing. It lies with the builds, as /tmp is often no disk. */
public final class Scratch implements Closeable {
    private final Path path;
    private final Loan loan;

    public Scratch() throws IOException {
        path = Files.createTempDirectory(home(), "run-");
        loan = Loan.of(() -> this::delete);
    }

    /** Where builds are kept: under the checkout's {@code target}, or else in the user's cache. */
    public static Path home() throws IOException {
        String root = System.getProperty("ribway.root");
        if (root != null) {
            Path inCheckout = Path.of(root, "target", "bench").toAbsolutePath().normalize();
            if (canCreate(inCheckout)) {
                return Files.createDirectories(inCheckout);
            }
        }
        String cache = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
        Path base = cache.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(cache);
        return Files.createDirectories(base.resolve("ribway", "bench").toAbsolutePath());
    }

    public Path path() {
        return path;
    }

    @Override
    public void close() throws IOException {
        loan.close();
    }

    private static boolean canCreate(Path directory) {
        Path parent = directory.getParent();
        return (Files.exists(directory) || parent == null) ? Files.isWritable(directory) : canCreate(parent);
    }

    private void delete() throws IOException {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.toList().reversed()) {
                Files.deleteIfExists(file);
            }
        }
    }
}
