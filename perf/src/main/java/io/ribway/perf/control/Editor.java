package io.ribway.perf.control;

import static java.util.Objects.requireNonNull;

import io.ribway.cli.command.CommandLines;
import io.ribway.cli.command.Console;
import io.ribway.cli.manage.ApplyCommand;
import io.ribway.cli.remote.ManagementClient;
import io.ribway.fib.ip.Prefix;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.router.Configs;
import io.ribway.perf.router.RouterProcess;
import io.ribway.testbeds.result.Samples;
import java.io.Closeable;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Adds routes to a router of its own as an operator would, and keeps the time of each addition. */
final class Editor implements Closeable {
    /** The commands that add a route. */
    enum Way {
        ADD("route add"),
        MERGE("apply --merge");

        private final String command;

        Way(String command) {
            this.command = command;
        }

        String command() {
            return command;
        }
    }

    private final RouterProcess router;
    private final int routes;
    private final Path addition;
    private final Map<Way, List<Double>> timesMs = new EnumMap<>(Way.class);
    /** Built once: that takes longer than a change, and would make all times look alike. */
    private final CommandLine client = new CommandLine(CommandSpec.create()).addSubcommand(new ApplyCommand());

    private Editor(RouterProcess router, int routes, Path addition) {
        this.router = router;
        this.routes = routes;
        this.addition = addition;
    }

    static Editor start(Path directory, int cpu, List<Prefix> routes)
            throws IOException, InterruptedException, Unavailable {
        RouterProcess router = RouterProcess.startIdle(directory, cpu, routes, List.of());
        return new Editor(router, routes.size(), directory.resolve("addition.json"));
    }

    int routes() {
        return routes;
    }

    void addAndDelete(Way way, Prefix prefix) throws IOException {
        Files.writeString(addition, Configs.oneMoreRoute(prefix));
        long startNs = System.nanoTime();
        switch (way) {
            case ADD ->
                ManagementClient.ask(
                        router.stateDirectory(), "route", "add", prefix.toString(), "via", Configs.GATEWAY.toString());
            case MERGE -> merge();
        }
        timesMs.computeIfAbsent(way, _ -> new ArrayList<>()).add((System.nanoTime() - startNs) / 1e6);
        router.requireActive("static", routes + 1L);
        ManagementClient.ask(router.stateDirectory(), "route", "del", prefix.toString());
    }

    void forgetTimes() {
        timesMs.clear();
    }

    Samples timesMs(Way way) {
        return new Samples(requireNonNull(timesMs.get(way)));
    }

    @Override
    public void close() throws IOException {
        router.close();
    }

    private void merge() throws IOException {
        StringWriter said = new StringWriter();
        String state = "--state-dir=" + router.stateDirectory();
        if (CommandLines.execute(client, Console.of(said, said), "apply", "--merge", addition.toString(), state) != 0) {
            throw new IOException("apply --merge failed: " + said);
        }
    }
}
