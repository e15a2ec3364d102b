package io.ribway.cli.run;

import io.ribway.cli.command.CommandLines;
import io.ribway.cli.remote.Managed;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Gathers the ways in which a router is told to end. After SIGTERM or Ctrl-C, an orderly end has the exit status 0. */
final class StopSignal implements AutoCloseable {
    private static final long PATIENCE_S = 60;

    private final CompletableFuture<Managed.Ending> requested = new CompletableFuture<>();
    private final CountDownLatch stopped = new CountDownLatch(1);
    private volatile boolean listening;

    StopSignal() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::onShutdown, "stop"));
    }

    /** Before this is called, nothing has been touched, and a signal ends the process at once. */
    CompletableFuture<Managed.Ending> listen() {
        listening = true;
        return requested;
    }

    @Override
    public void close() {
        stopped.countDown();
    }

    private void onShutdown() {
        if (!listening || stopped.getCount() == 0) {
            return;
        }
        requested.complete(Managed.Ending.STOP);
        try {
            Runtime.getRuntime().halt(stopped.await(PATIENCE_S, TimeUnit.SECONDS) ? 0 : CommandLines.REFUSED);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
