package io.ribway.perf.generator;

import com.google.gson.Gson;
import io.ribway.cli.command.Jvm;
import io.ribway.perf.host.Child;
import io.ribway.perf.host.Pages;
import io.ribway.perf.traffic.Link;
import io.ribway.perf.traffic.Traffic;
import io.ribway.perf.traffic.Workload;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A generator, as the benchmark sees it. */
public final class GeneratorProcess implements Closeable {
    /** Far more than can be underway, so that a frame's number tells which sending of it has come back. */
    public static final int LEAST_FRAMES = 32_768;

    private static final long RING_BYTES = 24 << 20;
    private static final long MEAN_IMIX_BYTES = 400;
    private static final long SMALLEST_BYTES = 64;

    private final Gson json = new Gson();
    private final List<Traffic> stocks;
    private final Child child;
    private boolean pluggedIn;

    /**
     * Starts it without waiting, as over memif it waits for the router in turn.
     *
     * @param launcher a command such as nsenter, or nothing
     * @param memifSocket where the router will listen, or null for the network devices that are named as the links
     */
    public GeneratorProcess(
            List<String> launcher,
            @Nullable Path memifSocket,
            Pacing pacing,
            int cpu,
            Pages pages,
            List<Workload> workloads)
            throws IOException {
        stocks = workloads.stream().map(Workload::traffic).toList();
        List<List<String>> captures =
                workloads.stream().map(GeneratorProcess::captures).toList();
        Brief brief =
                new Brief(cpu, pacing, memifSocket == null ? null : memifSocket.toString(), pages.areHuge(), captures);
        List<String> command = new ArrayList<>(launcher);
        command.addAll(Jvm.command(GeneratorMain.class.getName(), List.of("-XX:+UseSerialGC", "-Xmn128m")));
        command.add(json.toJson(brief));
        child = new Child("the generator", new ProcessBuilder(command), GeneratorMain.MARKER);
    }

    /** What it takes of huge pages. */
    public static long memoryBytes(List<Workload> workloads) {
        return RING_BYTES
                + workloads.stream()
                        .mapToLong(each ->
                                each.frames() * (each.traffic() == Traffic.IMIX ? MEAN_IMIX_BYTES : SMALLEST_BYTES))
                        .sum();
    }

    /** Sends as many frames as come back. */
    public Outcome flatOut(Traffic traffic, Duration time) throws IOException, InterruptedException {
        return atRate(traffic, 0, time);
    }

    public Outcome atRate(Traffic traffic, double mpps, Duration time) throws IOException, InterruptedException {
        if (!pluggedIn) {
            child.answer();
            pluggedIn = true;
        }
        child.tell(json.toJson(new Order(stocks.indexOf(traffic), mpps * 1e6, time.toNanos())));
        return json.fromJson(child.answer().substring(GeneratorMain.MARKER.length()), Outcome.class);
    }

    @Override
    public void close() throws IOException {
        child.close();
    }

    private static List<String> captures(Workload workload) {
        return Stream.of(Link.values())
                .map(link -> workload.capture(link).toString())
                .toList();
    }
}
