package io.ribway.cli.manage;

import io.ribway.cli.command.Console;
import io.ribway.cli.remote.Managed;
import java.io.IOException;
import java.io.InputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code ribway rollback}. */
@Command(
        name = "rollback",
        description = "Returns to the configuration of N commits ago. That is a commit like any other; 'show commits'"
                + " lists them.",
        footer = {"%nExamples:", "  ribway rollback", "  ribway rollback --dry-run 3"})
public final class RollbackCommand extends ChangeCommand {
    @Parameters(paramLabel = "N", arity = "0..1", description = "From 1, the default, to 20.")
    private int steps = 1;

    @Override
    protected void serve(Managed router, InputStream attachment, Console console) throws IOException {
        change(
                router,
                "ribway",
                "rollback " + steps,
                running -> router.datastore().rollback(steps),
                console);
    }
}
