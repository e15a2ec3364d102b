package io.ribway.perf.forwarding;

import io.ribway.cli.command.Refusal;
import io.ribway.fastpath.shared.Channel;
import io.ribway.perf.contest.Conditions;
import io.ribway.perf.contest.Sheet;
import io.ribway.perf.host.Pages;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.measure.Measurement;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.router.RouterProcess;
import io.ribway.perf.traffic.Link;
import io.ribway.perf.traffic.Oddities;
import io.ribway.perf.traffic.Traffic;
import io.ribway.testbeds.result.Figure;
import io.ribway.testbeds.result.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** What a worker allocates, and how often its JVM collects, over a long time with all kinds of packets. */
record Soak(Conditions conditions, Duration length) implements Measurement {
    private static final Duration STEP = Duration.ofSeconds(30);
    /** The forwarder publishes the JVM's counts every 50 ms or so. */
    private static final Duration PUBLISHING = Duration.ofMillis(200);
    /** For each this many usual frames, each link gets one frame of every odd kind. */
    private static final int FRAMES_PER_ODDITY = 4096;

    @Override
    public String name() {
        return "soak";
    }

    @Override
    public boolean onlyWhenAsked() {
        return true;
    }

    @Override
    public Result measure(Setup setup, Path directory) throws IOException, InterruptedException, Unavailable {
        DualStack input = DualStack.write(setup, Traffic.IMIX, conditions.destinations(), this::oddities, directory);
        Sheet sheet = new Sheet();
        setup.tell("starting Ribway");
        try (Pages pages = conditions.pages(RouterProcess.memoryBytes(input.frames()), sheet);
                RouterProcess router = input.start(setup.cpu(), pages);
                Channel channel = router.openChannel()) {
            Counts counts = soak(router, channel, setup);
            Map<String, Long> exceptions = new TreeMap<>(counts.lost());
            // That is a level, not a count.
            exceptions.remove("held");
            if (counts.forwarded() <= 0 || exceptions.isEmpty()) {
                throw new Refusal("the router did not both forward and drop packets: " + counts);
            }
            sheet.add(Figure.of("allocated", "allocated by the worker", (double) counts.allocatedBytes(), "bytes")
                    .atMost(0));
            sheet.add(Figure.of("collections", "garbage collections", (double) counts.collections(), "")
                    .atMost(0));
            sheet.add(Figure.of("duration", "from 'ready', for", counts.timeNs() / 1e9, "s"));
            sheet.add(Figure.of("forwarded", "forwarded", (double) counts.forwarded(), "packets"));
            sheet.note(
                    "Two net_pcap ports, the whole table, %,d IMIX frames with the families mixed, and exceptions"
                            + " among them: %s.",
                    input.frames(), exceptions);
        }
        return sheet.result(name());
    }

    private Counts soak(RouterProcess router, Channel channel, Setup setup) throws IOException, InterruptedException {
        long forwarder = forwarderOf(router);
        Counts start = Counts.of(channel);
        for (Duration left = length; left.isPositive(); left = left.minus(STEP)) {
            Thread.sleep(left.compareTo(STEP) < 0 ? left.plus(PUBLISHING) : STEP);
            Counts counts = Counts.of(channel).since(start);
            setup.tell(String.format(
                    Locale.ROOT,
                    "after %.0f s: %,d bytes, %d collections",
                    counts.timeNs() / 1e9,
                    counts.allocatedBytes(),
                    counts.collections()));
        }
        // A new forwarder would count from zero.
        if (forwarderOf(router) != forwarder) {
            throw new Refusal("the forwarder was restarted");
        }
        return Counts.of(channel).since(start);
    }

    private static long forwarderOf(RouterProcess router) {
        return ProcessHandle.of(router.child().pid()).stream()
                .flatMap(ProcessHandle::children)
                .mapToLong(ProcessHandle::pid)
                .findFirst()
                .orElseThrow(() -> new Refusal("the forwarder has ended"));
    }

    private List<byte[]> oddities(Link link) {
        return Collections.nCopies(Math.ceilDiv(conditions.destinations(), FRAMES_PER_ODDITY), Oddities.on(link))
                .stream()
                .flatMap(List::stream)
                .toList();
    }
}
