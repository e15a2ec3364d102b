package io.ribway.fastpath.forwarder;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Tells when this JVM's compilers have nothing left to do, which no Java API does: their threads are asleep. */
final class Jit {
    private static final long SAMPLE_NS = TimeUnit.MILLISECONDS.toNanos(5);
    private static final int QUIET_SAMPLES = 10;
    private static final int MAX_SAMPLES = 2000;

    /** More than a thread's number, name and state take. */
    private static final int BYTES_TO_STATE = 40;

    private Jit() {}

    /** Runs {@code work} again and again until the compilers have been quiet for a while, or seem never to be. */
    static void runUntilQuiet(Runnable work) {
        int quiet = 0;
        for (int sample = 0; sample < MAX_SAMPLES && quiet < QUIET_SAMPLES; sample++) {
            work.run();
            quiet = isCompiling() ? 0 : quiet + 1;
            LockSupport.parkNanos(SAMPLE_NS);
        }
    }

    private static boolean isCompiling() {
        try (Stream<Path> threads = Files.list(Path.of("/proc/self/task"))) {
            return threads.anyMatch(Jit::isRunningCompiler);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isRunningCompiler(Path thread) {
        // Workers may be forwarding, and reading whole files would soon make enough garbage for a collection.
        try (InputStream stat = Files.newInputStream(thread.resolve("stat"))) {
            return new String(stat.readNBytes(BYTES_TO_STATE), StandardCharsets.US_ASCII).contains("CompilerThre) R");
        } catch (IOException ended) {
            return false;
        }
    }
}
