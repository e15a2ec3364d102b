package io.ribway.cli.run;

import static java.util.Objects.requireNonNull;

import io.ribway.cli.command.CommandLines;
import io.ribway.cli.command.Console;
import io.ribway.cli.command.Refusal;
import io.ribway.cli.command.Subcommand;
import io.ribway.cli.input.Inputs;
import io.ribway.cli.remote.StateDirectory;
import io.ribway.control.Rehearsal;
import io.ribway.control.config.ChangeRefusedException;
import io.ribway.control.source.RouteFile;
import io.ribway.yang.ConfigDocument;
import io.ribway.yang.Configuration;
import io.ribway.yang.Datastore;
import io.ribway.yang.Proposal;
import io.ribway.yang.Schema;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ribway run}. */
@Command(
        name = "run",
        description = {
            "Runs the router in the foreground.",
            "It prints a line that starts with 'ready' once it forwards at full speed. SIGTERM or Ctrl-C stops it, and"
                    + " leaves the interfaces as it found them."
        },
        footer = {
            "%nExamples:",
            "  sudo ribway run examples/gateway.json",
            "  sudo ribway run router.xml --cpu-list 2-5 --routes full-table.txt.gz",
            "  sudo ribway run router.json --port eth0=dpdk:0000:3b:00.0 --port eth1=xdp:ens2f1"
        })
public final class RunCommand implements Subcommand {
    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(
            paramLabel = "CONFIG",
            arity = "0..1",
            description = "RFC 7951 JSON or NETCONF-style XML. Default: the last commit in the state directory.")
    private @Nullable Path config;

    @Mixin
    private StateDirectory state = new StateDirectory();

    @Mixin
    private ForwarderFlags flags = new ForwarderFlags();

    @Option(names = "--routes", paramLabel = "FILE", description = "Loads a route file, plain or gzip.")
    private @Nullable Path routes;

    @Override
    public int run(Console console) throws IOException {
        CommandSpec command = requireNonNull(spec);
        ForwarderFlags.Parsed parsed = CommandLines.parse(command, flags::parse);
        Object root = command.root().userObject();
        try (StopSignal stop = new StopSignal();
                RunningRouter router = new RunningRouter(parsed, console)) {
            // The forwarder is warming up meanwhile. It touches no interface until it is told to open one.
            ConfigDocument document = config == null ? null : Inputs.document(config);
            Rehearsal.run();
            try (FileChannel _ = state.lock();
                    Datastore datastore = Datastore.open(Schema.load(), state.commits())) {
                start(router, datastore, document, console);
                router.serve(state, datastore, () -> new CommandLine(root), stop);
            }
        }
        return 0;
    }

    private void start(RunningRouter router, Datastore datastore, @Nullable ConfigDocument document, Console console)
            throws IOException {
        try {
            if (document != null) {
                Proposal proposal = Inputs.propose(
                        String.valueOf(config), () -> datastore.running().replace(document), console);
                List<RouteFile> files = Inputs.routes(routes, proposal.result().routerConfig(), console);
                datastore.start(proposal, "run " + config, change -> router.start(change, files));
            } else if (datastore.hasCommits()) {
                Configuration last = datastore.running();
                router.start(last.asChange(), Inputs.routes(routes, last.routerConfig(), console));
            } else {
                throw new Refusal(state.path() + " holds no committed configuration. Name one: ribway run CONFIG");
            }
        } catch (ChangeRefusedException e) {
            throw Refusal.of(e);
        }
    }
}
