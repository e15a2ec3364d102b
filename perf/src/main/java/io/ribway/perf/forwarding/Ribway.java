package io.ribway.perf.forwarding;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.ribway.perf.host.Pages;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.router.Configs;
import io.ribway.perf.router.RouterProcess;
import io.ribway.perf.traffic.Link;
import io.ribway.perf.traffic.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Our side: {@code ribway run}, read through its management socket. */
final class Ribway extends Contender {
    /** A buffer with its header, rounded up for what a pool wastes at the ends of pages. */
    private static final long BYTES_PER_FRAME = 2600;

    private static final long BASE_BYTES = 160 << 20;

    private final RouterProcess router;

    private Ribway(RouterProcess router, Workload workload) throws IOException, InterruptedException {
        super("Ribway", router.child(), workload);
        this.router = router;
    }

    /** What it takes from DPDK. */
    static long memoryBytes(Workload workload) {
        return BASE_BYTES + workload.frames() * BYTES_PER_FRAME;
    }

    static Ribway start(Workload workload, int cpu, Pages pages) throws IOException, InterruptedException, Unavailable {
        // On ordinary pages, a buffer may not cross from one to the next.
        List<String> eal = pages.ealArguments(2 * memoryBytes(workload));
        List<String> options = new ArrayList<>(RouterProcess.onDpdk(cpu, workload::device, eal));
        options.add("--routes="
                + workload.routes().writeRouteFile(workload.directory().resolve("routes.txt")));
        Path directory = workload.directory().resolve("ribway");
        return new Ribway(RouterProcess.start(directory, Configs.router(List.of()), options), workload);
    }

    @Override
    Counts read() throws IOException {
        JsonObject packets = router.show("drops").getAsJsonObject();
        JsonObject workers = router.show("workers").getAsJsonObject();
        Map<String, Long> lost = new TreeMap<>();
        packets.getAsJsonObject("drops").asMap().forEach((reason, count) -> lost.put(reason, count.getAsLong()));
        lost.put("local", packets.get("local").getAsLong());
        lost.put("held", packets.get("held").getAsLong());
        return new Counts(
                packets.get("time-ns").getAsLong(),
                packets.get("forwarded").getAsLong(),
                RouterProcess.sum(workers.get("workers"), "allocated-bytes"),
                workers.get("collections").getAsLong(),
                lost);
    }

    /** The router reads its interfaces one after the other, so the forwarder stands still meanwhile. */
    @Override
    Sent sent() throws IOException, InterruptedException {
        child().pauseDescendants();
        JsonArray interfaces = router.show("interfaces").getAsJsonArray();
        child().resume();
        return new Sent(sentBy(Link.ETH0, interfaces), sentBy(Link.ETH1, interfaces));
    }

    private static long sentBy(Link link, JsonArray interfaces) {
        return interfaces.asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(row -> row.get("name").getAsString().equals(link.interfaceName()))
                .mapToLong(row ->
                        row.getAsJsonObject("counters").get("out-unicast").getAsLong())
                .sum();
    }

    @Override
    public void close() throws IOException {
        router.close();
    }
}
