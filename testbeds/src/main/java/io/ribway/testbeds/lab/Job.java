package io.ribway.testbeds.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** A process of a lab. Its output goes to a file, so it never waits for a reader. */
public final class Job implements AutoCloseable {
    /** The kernel sends the parent-death signal when the thread that forked ends, so one lasting thread forks all. */
    private static final ExecutorService PARENT = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().name("lab").daemon().factory());

    /** Ctrl-C reaches only the JVM, which closes its labs in order; if the JVM is killed, the kernel ends the job. */
    private static final List<String> TETHER = List.of("setsid", "setpriv", "--pdeathsig", "KILL");

    private static final Duration GRACE = Duration.ofSeconds(10);

    private final String name;
    private final Path log;
    private final Process process;

    Job(String name, List<String> command, Path directory, Path log) {
        this.name = name;
        this.log = log;
        List<String> tethered = new ArrayList<>(TETHER);
        tethered.addAll(command);
        ProcessBuilder builder = new ProcessBuilder(tethered)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().put("PATH", Tool.PATH);
        builder.environment().put("LC_ALL", "C.UTF-8");
        process = CompletableFuture.supplyAsync(() -> start(builder), PARENT).join();
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Standard output and standard error, so far. */
    public String output() {
        try {
            return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new LabException("the output of '" + name + "' is gone", e);
        }
    }

    /** Waits until the output holds {@code part}, and returns all of it. Fails at once if the process ends without. */
    public String awaitOutput(String part) {
        Await.until("'" + part + "' from " + name, this::output, seen -> seen.contains(part) || !isAlive());
        String output = output();
        if (!output.contains(part)) {
            throw new LabException(await().toString());
        }
        return output;
    }

    /** Writes a line to standard input. */
    public void type(String line) {
        try {
            process.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
            process.getOutputStream().flush();
        } catch (IOException e) {
            throw new LabException(name + " takes no input:\n" + output(), e);
        }
    }

    /** Waits for the end. */
    public Result await() {
        if (!endsWithin(Await.PATIENCE)) {
            close();
            throw new LabException("'" + name + "' did not end:\n" + output());
        }
        return new Result(name, process.exitValue(), output());
    }

    /** Sends SIGTERM, and waits for the end. */
    public Result stop() {
        handle().destroy();
        return await();
    }

    /** Sends SIGKILL to this process alone, and waits for the end. */
    public Result kill() {
        handle().destroyForcibly();
        return await();
    }

    /** Ends the process and all that it has started. */
    @Override
    public void close() {
        if (!isAlive()) {
            return;
        }
        List<ProcessHandle> descendants = process.descendants().toList();
        handle().destroy();
        if (!endsWithin(GRACE)) {
            process.destroyForcibly();
        }
        descendants.forEach(ProcessHandle::destroyForcibly);
    }

    private boolean endsWithin(Duration time) {
        try {
            return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private static Process start(ProcessBuilder builder) {
        try {
            return builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
