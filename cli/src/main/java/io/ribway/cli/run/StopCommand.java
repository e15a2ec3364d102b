package io.ribway.cli.run;

import io.ribway.cli.command.Console;
import io.ribway.cli.command.Patience;
import io.ribway.cli.command.Refusal;
import io.ribway.cli.remote.Managed;
import io.ribway.cli.remote.RemoteCommand;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code ribway stop}. */
@Command(
        name = "stop",
        description = "Stops the router as SIGTERM does, or a forwarder that is left without its control process.",
        footer = {"%nExamples:", "  ribway stop", "  ribway stop --keep-forwarding   # then upgrade, and run again"})
public final class StopCommand extends RemoteCommand {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @Option(names = "--keep-forwarding", description = "Stops only the control process. 'ribway run' attaches again.")
    private boolean keepForwarding;

    @Override
    public int run(Console console) throws IOException {
        ForwarderTrace forwarder = ForwarderTrace.find(state()).orElse(null);
        if (forwarder == null || state().isLocked()) {
            int status = super.run(console);
            return status != 0 || Patience.await(() -> !state().isLocked(), PATIENCE)
                    ? status
                    : stillRuns("the router");
        }
        return keepForwarding || forwarder.end(false, PATIENCE) ? 0 : stillRuns("process " + forwarder.pid());
    }

    @Override
    protected void serve(Managed router, InputStream attachment, Console console) {}

    @Override
    protected void afterReply(Managed router) {
        router.end().accept(keepForwarding ? Managed.Ending.LEAVE : Managed.Ending.STOP);
    }

    private static int stillRuns(String what) {
        throw new Refusal(what + " was told to stop a minute ago, and still runs");
    }
}
