package io.ribway.cli.run;

import io.ribway.cli.command.Jvm;
import io.ribway.control.forwarder.ForwarderLostException;
import io.ribway.fastpath.forwarder.ForwarderOptions;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The forwarder as a child process. It ends by itself when its input closes, so it cannot outlive this process. */
final class ForwarderProcess implements AutoCloseable {
    private static final long POLL_NS = TimeUnit.MICROSECONDS.toNanos(50);
    private static final long EXIT_WAIT_S = 15;

    private final Process process;

    ForwarderProcess(ForwarderOptions options) throws IOException {
        List<String> command = Jvm.forwarder();
        command.addAll(options.toArguments());
        process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    long pid() {
        return process.pid();
    }

    void requireAlive() {
        if (!process.isAlive()) {
            throw new ForwarderLostException("the forwarder has ended with status " + process.exitValue());
        }
    }

    /** One step of a wait for the forwarder. */
    void pause() {
        requireAlive();
        LockSupport.parkNanos(POLL_NS);
    }

    /** For a forwarder that has opened nothing. */
    void kill() {
        process.destroyForcibly();
    }

    @Override
    public void close() throws IOException {
        process.getOutputStream().close();
        try {
            if (!process.waitFor(EXIT_WAIT_S, TimeUnit.SECONDS)) {
                kill();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
