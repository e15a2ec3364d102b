package io.ribway.cli.remote;

import static java.util.Objects.requireNonNull;

import io.ribway.cli.command.Console;
import io.ribway.cli.command.Subcommand;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that runs inside the router. */
public abstract class RemoteCommand implements Subcommand {
    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private StateDirectory state = new StateDirectory();

    protected RemoteCommand() {}

    /** The client's part. */
    @Override
    public int run(Console console) throws IOException {
        checkUsage();
        List<String> arguments = spec().commandLine().getParseResult().originalArgs();
        try (InputStream input = attachment()) {
            return ManagementClient.run(state, arguments, input, console);
        }
    }

    /** Checks, before the router is asked, what picocli cannot. */
    protected void checkUsage() {}

    /** Opens the file that travels with the command. */
    protected InputStream attachment() throws IOException {
        return InputStream.nullInputStream();
    }

    /**
     * The router's part, on a thread of the client's own.
     *
     * @throws Refusal for exit status 1
     */
    protected abstract void serve(Managed router, InputStream attachment, Console console) throws IOException;

    /** What the router does once the client has its answer. */
    protected void afterReply(Managed router) {}

    protected final StateDirectory state() {
        return state;
    }

    protected final CommandSpec spec() {
        return requireNonNull(spec);
    }
}
