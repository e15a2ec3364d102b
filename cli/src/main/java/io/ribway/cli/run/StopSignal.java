package io.ribway.cli.run;

import io.ribway.cli.command.CommandLines;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns SIGTERM and Ctrl-C into a request to stop, and into the exit status 0 once that has been carried out. */
final class StopSignal implements AutoCloseable {
    private static final long PATIENCE_S = 30;

    private final CompletableFuture<Void> requested = new CompletableFuture<>();
    private final CountDownLatch stopped = new CountDownLatch(1);
    private volatile boolean serving;

    StopSignal() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::onShutdown, "stop"));
    }

    /** Before this is called, a signal ends the process at once, and the forwarder cleans up by itself. */
    CompletableFuture<Void> listen() {
        serving = true;
        return requested;
    }

    @Override
    public void close() {
        stopped.countDown();
    }

    private void onShutdown() {
        if (!serving || stopped.getCount() == 0) {
            return;
        }
        requested.complete(null);
        try {
            Runtime.getRuntime().halt(stopped.await(PATIENCE_S, TimeUnit.SECONDS) ? 0 : CommandLines.REFUSED);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
