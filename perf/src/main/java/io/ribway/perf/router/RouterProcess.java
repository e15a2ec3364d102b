package io.ribway.perf.router;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import io.ribway.cli.command.Jvm;
import io.ribway.cli.command.Refusal;
import io.ribway.cli.remote.ManagementClient;
import io.ribway.cli.remote.StateDirectory;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fib.ip.Prefix;
import io.ribway.perf.host.Child;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.traffic.Link;
import io.ribway.testbeds.lab.ForwarderTether;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A router that has said {@code ready}. */
public final class RouterProcess implements Closeable {
    /** A buffer with its header, rounded up for what a pool wastes at the ends of pages. */
    private static final long BYTES_PER_FRAME = 2600;

    private static final long BASE_BYTES = 160 << 20;

    private final Child child;
    private final ForwarderTether tether;
    private final Path state;
    private final Duration startUp;

    private RouterProcess(Child child, ForwarderTether tether, Path state, Duration startUp) {
        this.tether = tether;
        this.child = child;
        this.state = state;
        this.startUp = startUp;
    }

    /** What a forwarder takes from DPDK for two ports that replay so many frames. */
    public static long memoryBytes(int frames) {
        return BASE_BYTES + frames * BYTES_PER_FRAME;
    }

    /** Runs {@code ribway run} with these further options, and with its files in a new {@code directory}. */
    public static RouterProcess start(Path directory, String config, List<String> options)
            throws IOException, InterruptedException, Unavailable {
        return start(List.of(), directory, config, options);
    }

    /** The same through a {@code launcher} such as nsenter, which becomes the command that follows it. */
    public static RouterProcess start(List<String> launcher, Path directory, String config, List<String> options)
            throws IOException, InterruptedException, Unavailable {
        Path file = Files.writeString(Files.createDirectories(directory).resolve("config.json"), config);
        Path state = directory.resolve("state");
        List<String> command = new ArrayList<>(launcher);
        command.addAll(Jvm.ribway());
        command.addAll(List.of("run", file.toString(), "--state-dir", state.toString()));
        command.addAll(options);
        ForwarderTether tether = new ForwarderTether(state);
        long startNs = System.nanoTime();
        Child child = new Child("ribway run", new ProcessBuilder(command), "ready");
        try {
            child.answer();
        } catch (IOException | InterruptedException e) {
            child.close();
            tether.close();
            Unavailable.ifRouterLacks(e);
            throw e;
        }
        return new RouterProcess(child, tether, state, Duration.ofNanos(System.nanoTime() - startNs));
    }

    /**
     * Starts a router that receives nothing, and whose worker sleeps. Its links are {@code net_null} devices, or
     * loopbacks where DPDK is missing.
     */
    public static RouterProcess startIdle(Path directory, int cpu, List<Prefix> staticRoutes, List<String> options)
            throws IOException, InterruptedException, Unavailable {
        List<String> idle = new ArrayList<>(options);
        idle.add("--idle=sleep");
        List<String> withPorts = onDpdk(cpu, link -> "net_null" + link.ordinal() + ",no-rx=1", List.of("--no-huge"));
        withPorts.addAll(idle);
        try {
            return start(directory.resolve("dpdk"), Configs.router(staticRoutes), withPorts);
        } catch (Unavailable noDpdk) {
            idle.add("--cpu-list=" + cpu);
            return start(directory.resolve("loopback"), Configs.routerWithoutPorts(staticRoutes), idle);
        }
    }

    /** The options for one worker on {@code cpu}, and a DPDK device for each link. */
    public static List<String> onDpdk(int cpu, Function<Link, String> device, List<String> eal) {
        return onDpdk(Integer.toString(cpu), device, eal);
    }

    /** The same for a worker on each of {@code cpus}. */
    public static List<String> onDpdk(String cpus, Function<Link, String> device, List<String> eal) {
        List<String> options = new ArrayList<>(List.of("--cpu-list=" + cpus, "--eal=" + String.join(" ", eal)));
        for (Link link : Link.values()) {
            options.add("--port=" + link.interfaceName() + "=dpdk:" + device.apply(link));
        }
        return options;
    }

    public Child child() {
        return child;
    }

    public Path stateDirectory() {
        return state;
    }

    /** From starting the JVM to {@code ready}. */
    public Duration startUp() {
        return startUp;
    }

    /** The forwarder's shared memory, which the caller closes. */
    public Channel openChannel() throws IOException {
        return Channel.open(StateDirectory.at(state).forwarderLink());
    }

    public JsonElement show(String view) throws IOException {
        return JsonParser.parseString(ManagementClient.ask(state, "show", view, "--json"));
    }

    /** Refuses a router that has not put so many routes to use, since inactive ones cost less. */
    public void requireActive(String protocol, long routes) throws IOException {
        long active = show("fib").getAsJsonArray().asList().stream()
                .flatMap(rib -> rib.getAsJsonObject().getAsJsonArray("protocols").asList().stream())
                .map(JsonElement::getAsJsonObject)
                .filter(row -> row.get("protocol").getAsString().endsWith(protocol))
                .mapToLong(row -> row.get("active-routes").getAsLong())
                .sum();
        if (active != routes) {
            throw new Refusal("the router has " + active + " active " + protocol + " routes rather than " + routes);
        }
    }

    /** Adds up a field over an array of objects. */
    public static long sum(JsonElement rows, String field) {
        return rows.getAsJsonArray().asList().stream()
                .mapToLong(row -> row.getAsJsonObject().get(field).getAsLong())
                .sum();
    }

    @Override
    public void close() throws IOException {
        try (tether) {
            child.close();
        }
    }
}
