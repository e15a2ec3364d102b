package io.ribway.perf.forwarding;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.InterfaceCounter;
import io.ribway.perf.host.Pages;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.router.Configs;
import io.ribway.perf.router.RouterProcess;
import io.ribway.perf.traffic.Captures;
import io.ribway.perf.traffic.Link;
import io.ribway.perf.traffic.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Our side: {@code ribway run}, read through its shared memory, so that reading gives it nothing to do. */
final class Ribway extends Contender {
    private final RouterProcess router;
    private final Channel channel;
    private final Map<String, Integer> indexes;

    private Ribway(String name, RouterProcess router, Map<String, Integer> indexes, Workload workload)
            throws IOException, InterruptedException {
        super(name, router.child(), workload);
        this.router = router;
        this.indexes = indexes;
        channel = router.openChannel();
    }

    /** Starts a worker on each of {@code cpus}. Each has its own queues, and replays all the frames. */
    static Ribway start(String name, Workload workload, List<Integer> cpus, Pages pages)
            throws IOException, InterruptedException, Unavailable {
        Map<Link, String> devices = new EnumMap<>(Link.class);
        for (Link link : Link.values()) {
            devices.put(link, Captures.device(link, Captures.forQueues(workload.capture(link), cpus.size())));
        }
        // On ordinary pages, a buffer may not cross from one to the next.
        List<String> eal = pages.ealArguments(2L * cpus.size() * RouterProcess.memoryBytes(workload.frames()));
        String cpuList = cpus.stream().map(String::valueOf).collect(Collectors.joining(","));
        List<String> options = RouterProcess.onDpdk(cpuList, link -> requireNonNull(devices.get(link)), eal);
        options.add("--routes=" + workload.routeFile());
        Path directory = Files.createTempDirectory(workload.directory(), "ribway");
        RouterProcess router = RouterProcess.start(directory, Configs.router(List.of()), options);
        try {
            return new Ribway(name, router, indexesOf(router), workload);
        } catch (IOException | InterruptedException e) {
            router.close();
            throw e;
        }
    }

    @Override
    Counts read() {
        return Counts.of(channel);
    }

    /** The links' counters are read one after the other, so the forwarder stands still meanwhile. */
    @Override
    Sent sent() throws IOException, InterruptedException {
        child().pauseDescendants();
        Sent sent = new Sent(sentBy(Link.ETH0), sentBy(Link.ETH1));
        child().resume();
        return sent;
    }

    private long sentBy(Link link) {
        return channel.count(requireNonNull(indexes.get(link.interfaceName())), InterfaceCounter.OUT_UNICAST);
    }

    private static Map<String, Integer> indexesOf(RouterProcess router) throws IOException {
        return router.show("interfaces").getAsJsonArray().asList().stream()
                .map(JsonElement::getAsJsonObject)
                .collect(Collectors.toMap(
                        row -> row.get("name").getAsString(),
                        row -> row.get("index").getAsInt()));
    }

    @Override
    public void close() throws IOException {
        channel.close();
        router.close();
    }
}
