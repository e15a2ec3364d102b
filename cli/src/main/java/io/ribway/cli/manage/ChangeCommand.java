package io.ribway.cli.manage;

import io.ribway.cli.command.Console;
import io.ribway.cli.command.Refusal;
import io.ribway.cli.input.Inputs;
import io.ribway.cli.remote.Managed;
import io.ribway.cli.remote.RemoteCommand;
import io.ribway.control.config.ChangeRefusedException;
import io.ribway.yang.Configuration;
import io.ribway.yang.Datastore;
import io.ribway.yang.InvalidConfigException;
import io.ribway.yang.Proposal;
import java.io.IOException;
import java.io.StringWriter;
import picocli.CommandLine.Option;

/** A command that proposes a change to the running configuration, and then commits it or shows it. */
abstract class ChangeCommand extends RemoteCommand {
    /** A way to change a configuration. */
    interface Edit {
        Proposal propose(Configuration running) throws InvalidConfigException;
    }

    @Option(names = "--dry-run", description = "Prints the difference, and changes nothing.")
    private boolean dryRun;

    /**
     * Makes the change.
     *
     * @param origin what errors are said to lie in
     * @param comment what the history says of the commit
     */
    final void change(Managed router, String origin, String comment, Edit edit, Console console) throws IOException {
        Datastore datastore = router.datastore();
        // Nothing goes to the client under the lock, which one that does not read would then hold.
        StringWriter warnings = new StringWriter();
        Proposal proposal;
        long number;
        synchronized (datastore) {
            proposal = Inputs.propose(origin, () -> edit.propose(datastore.running()), Console.of(warnings, warnings));
            if (!dryRun) {
                commit(router, proposal, comment);
            }
            number = datastore.hasCommits() ? datastore.history().getFirst().number() : 0;
        }
        console.err().print(warnings);
        if (proposal.isEmpty()) {
            console.note("no change");
        } else if (dryRun) {
            proposal.writeDifference(console.out());
        } else {
            console.out().println("commit " + number);
        }
    }

    private static void commit(Managed router, Proposal proposal, String comment) throws IOException {
        try {
            router.datastore().commit(proposal, comment, router::apply);
        } catch (ChangeRefusedException e) {
            throw new Refusal(e.getMessage() + "\nNothing was changed.", e);
        }
    }
}
