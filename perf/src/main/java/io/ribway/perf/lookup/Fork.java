package io.ribway.perf.lookup;

import io.ribway.cli.command.Jvm;
import io.ribway.perf.host.Tools;
import io.ribway.perf.measure.Setup;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Our side: {@link LookupBenchmark} in a JVM that JMH forks, and whose iterations wait to be given their turns. */
final class Fork implements Closeable {
    /** For each draw. */
    static final int WARM_UP_TURNS = 2;

    private static final int LOG_LINES_QUOTED = 15;
    private static final int OTHER_HEAP_MIB = 256;

    private final Path log;
    private final ServerSocket door;
    private final FutureTask<RunResult> run;
    private final Thread runner;
    private final Socket turns;
    private final long pid;

    /** Returns once the fork waits for its first turn. It takes {@code rounds} for each draw after warming up. */
    Fork(Problem problem, Path tables, Setup setup, Duration window) throws IOException {
        // JMH's lock is for the whole machine, and belongs to the first user who took it.
        System.setProperty("jmh.ignoreLock", "true");
        log = problem.directory().resolve("jmh.log");
        door = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Options options = options(problem, tables, setup, window);
        run = new FutureTask<>(() -> {
            try (door) {
                return new Runner(options).runSingle();
            }
        });
        runner = Thread.ofPlatform().name("jmh").daemon().start(run);
        try {
            turns = door.accept();
            pid = new DataInputStream(turns.getInputStream()).readLong();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    Checksums turn(Draw draw) throws IOException {
        try {
            turns.getOutputStream().write(draw.ordinal());
            DataInputStream in = new DataInputStream(turns.getInputStream());
            return new Checksums(in.readLong(), in.readLong());
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** How much of the tables the fork has mapped by huge pages. */
    long hugePageBytes() throws IOException {
        return Tools.bytesIn(Path.of("/proc/" + pid + "/smaps_rollup"), "ShmemPmdMapped");
    }

    /** After the last turn: JMH's score for each measured one, in millions of lookups a second. */
    List<Double> finish() throws IOException, InterruptedException {
        turns.close();
        try {
            return run.get().getAggregatedResult().getIterationResults().stream()
                    .map(iteration -> iteration.getPrimaryResult().getScore())
                    .toList();
        } catch (ExecutionException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() throws IOException {
        turns.close();
        try {
            runner.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Options options(Problem problem, Path tables, Setup setup, Duration window) {
        int draws = Draw.values().length;
        return new OptionsBuilder()
                .include(LookupBenchmark.class.getName())
                .mode(Mode.Throughput)
                .timeUnit(TimeUnit.MICROSECONDS)
                .operationsPerInvocation(problem.addresses())
                .forks(1)
                .jvmArgs(Jvm.forwarderOptions().toArray(String[]::new))
                .jvmArgsAppend(heapFor(problem), "-XX:+UseTransparentHugePages")
                .warmupIterations(WARM_UP_TURNS * draws)
                .warmupTime(TimeValue.nanoseconds(window.multipliedBy(2).toNanos()))
                .measurementIterations(setup.rounds() * draws)
                .measurementTime(TimeValue.nanoseconds(window.toNanos()))
                // Waiting for a turn counts against this.
                .timeout(TimeValue.days(1))
                .param("tables", tables.toString())
                .param("directory", problem.directory().toString())
                .param("family", problem.family().name())
                .param("cpu", Integer.toString(setup.cpu()))
                .param("port", Integer.toString(door.getLocalPort()))
                .shouldFailOnError(true)
                .output(log.toString())
                .build();
    }

    /** The addresses lie on the heap, beside what the forwarder's options give it. */
    private static String heapFor(Problem problem) {
        long addressBytes = (long) Draw.values().length * problem.addresses() * problem.addressBytes();
        return "-Xmx" + (OTHER_HEAP_MIB + 2 * Math.ceilDiv(addressBytes, 1 << 20)) + "m";
    }

    /** Says what JMH or the fork complained of. */
    private IOException failure(Exception cause) throws IOException {
        String complaint = String.valueOf(cause.getMessage());
        try {
            run.get(10, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            complaint = String.valueOf(e.getCause());
        } catch (TimeoutException e) {
            cause.addSuppressed(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        List<String> lines = Files.exists(log) ? Files.readAllLines(log) : List.of();
        String lastLines = lines.stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#") && !line.contains("\tat "))
                .limit(LOG_LINES_QUOTED)
                .collect(Collectors.joining("\n"));
        return new IOException("JMH has failed: " + complaint + "\n" + lastLines, cause);
    }
}
