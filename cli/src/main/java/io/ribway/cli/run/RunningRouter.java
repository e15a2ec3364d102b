package io.ribway.cli.run;

import static java.util.Objects.requireNonNull;

import io.ribway.cli.command.Console;
import io.ribway.cli.command.Progress;
import io.ribway.cli.remote.Managed;
import io.ribway.cli.remote.ManagementServer;
import io.ribway.cli.remote.StateDirectory;
import io.ribway.control.ControlThread;
import io.ribway.control.Router;
import io.ribway.control.Surroundings;
import io.ribway.control.config.ChangeRefusedException;
import io.ribway.control.config.ConfigChange;
import io.ribway.control.forwarder.ForwarderClient;
import io.ribway.control.source.RouteFile;
import io.ribway.control.state.InterfaceState;
import io.ribway.control.state.RibState;
import io.ribway.control.state.RouterState;
import io.ribway.fastpath.forwarder.ForwarderOptions;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fib.FibCapacity;
import io.ribway.linux.Cpus;
import io.ribway.yang.Datastore;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.agrona.concurrent.SystemNanoClock;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The shared memory, the forwarder process and the control thread, from start to stop. */
final class RunningRouter implements Closeable {
    /** How long 'ready' waits for duplicate address detection, which takes 1.5 s unless configured otherwise. */
    private static final Duration DETECTION_WAIT = Duration.ofSeconds(5);

    private static final long POLL_MS = 20;

    private final ForwarderFlags.Parsed flags;
    private final Console console;
    private final Channel channel;
    private final ForwarderOptions options;
    private final ForwarderProcess process;
    private final ForwarderClient forwarder;
    private @Nullable ControlThread control;
    private boolean touched;

    RunningRouter(ForwarderFlags.Parsed flags, Console console) throws IOException {
        this.flags = flags;
        this.console = console;
        channel = Channel.create(flags.cpus().cardinality());
        options = new ForwarderOptions(channel.path(), flags.cpus(), flags.spin(), flags.ealArguments());
        process = new ForwarderProcess(options);
        forwarder = new ForwarderClient(channel, process::pause);
    }

    /** Puts the first configuration into effect, and hands the router to the control thread. */
    void start(ConfigChange change, List<RouteFile> routes) throws ChangeRefusedException {
        for (String name : flags.ports().keySet()) {
            if (change.config().interfaces().stream()
                    .noneMatch(each -> each.name().equals(name))) {
                console.note("--port " + name + ": no such interface is configured; it will serve one that is added");
            }
        }
        touched = true;
        Router router = new Router(new Surroundings(
                forwarder,
                Tables.create(FibCapacity.DEFAULT),
                flags::portOf,
                SystemNanoClock.INSTANCE,
                InstantSource.system(),
                new SplittableRandom(),
                console::note));
        try (Progress progress = new Progress(console)) {
            routes.forEach(file -> progress.show("installing " + file.size() + " routes"));
            router.apply(change, routes);
        }
        forwarder.awaitWarm();
        control = new ControlThread(router, options::stayOffWorkerCpus, process::requireAlive);
    }

    /** Serves commands until a signal comes, or the router fails. */
    void serve(StateDirectory state, Datastore datastore, Supplier<CommandLine> commands, StopSignal stop)
            throws IOException {
        ControlThread running = requireNonNull(control);
        CompletableFuture<Void> requested = stop.listen();
        try (ManagementServer _ = new ManagementServer(
                state, commands, new Managed(datastore, running, channel, flags.cpus()), console)) {
            // What loading left behind is garbage now, and would otherwise stay resident.
            System.gc();
            awaitAddresses(running.state());
            console.out().println(readyLine(running.state()));
            console.out().flush();
            CompletableFuture.anyOf(requested, running.ended()).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }

    @Override
    public void close() throws IOException {
        if (control != null) {
            control.stop();
            control.ended().exceptionally(reported -> null).join();
        }
        if (!touched) {
            process.kill();
        }
        process.close();
    }

    private static void awaitAddresses(RouterState state) {
        long deadlineNs = System.nanoTime() + DETECTION_WAIT.toNanos();
        while (System.nanoTime() < deadlineNs
                && state.interfaces().stream()
                        .flatMap(link -> link.ip().values().stream())
                        .flatMap(ip -> ip.addresses().stream())
                        .anyMatch(address -> address.status() == InterfaceState.AddressStatus.TENTATIVE)) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MS));
        }
    }

    private String readyLine(RouterState state) {
        return "ready: " + state.interfaces().size() + " interfaces, "
                + state.ribs().stream().mapToLong(RibState::routes).sum() + " routes, workers on CPU "
                + Cpus.format(flags.cpus()) + ", forwarder pid " + process.pid();
    }
}
