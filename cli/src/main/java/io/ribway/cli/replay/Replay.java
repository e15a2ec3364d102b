package io.ribway.cli.replay;

import io.ribway.cli.command.Console;
import io.ribway.cli.command.Refusal;
import io.ribway.cli.show.PacketCounts;
import io.ribway.control.SteppedRouter;
import io.ribway.control.config.ChangeRefusedException;
import io.ribway.control.config.ConfigChange;
import io.ribway.control.source.RouteFile;
import io.ribway.fastpath.capture.CaptureWriter;
import io.ribway.fastpath.capture.CapturedFrame;
import io.ribway.fastpath.port.memory.MemoryPort;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fib.FibCapacity;
import io.ribway.fib.ip.MacAddress;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A stepped router between capture files, on the captures' clock. */
final class Replay implements Closeable {
    /** The router is up this long before the first frame, so that its probes and first advertisements are past. */
    private static final Duration HEAD_START = Duration.ofMinutes(1);

    /** Long enough for an address resolution to fail, and for a solicited advertisement to go out. */
    private static final Duration RUN_OUT = Duration.ofSeconds(4);

    /** A longer pause in the captures is skipped rather than lived through. */
    private static final Duration LONGEST_PAUSE = Duration.ofHours(1);

    private final Arrivals arrivals;
    private final Console console;
    private final SteppedRouter stepped;
    private final List<CaptureWriter> writers = new ArrayList<>();
    private long cutShort;

    Replay(Arrivals arrivals, Console console) throws IOException {
        this.arrivals = arrivals;
        this.console = console;
        Instant start = Instant.EPOCH.plusNanos(arrivals.startNs()).minus(HEAD_START);
        stepped = new SteppedRouter(new SteppedRouter.Options(1, FibCapacity.DEFAULT, false, start, this::log));
    }

    void start(ConfigChange change, List<RouteFile> routes) {
        try {
            stepped.router().apply(change, routes);
        } catch (ChangeRefusedException e) {
            throw Refusal.of(e);
        }
        stepped.advance(HEAD_START);
    }

    void writeTo(Map<String, Path> files) throws IOException {
        for (Map.Entry<String, Path> file : files.entrySet()) {
            CaptureWriter writer = CaptureWriter.create(file.getValue());
            writers.add(writer);
            stepped.ports().port(file.getKey()).connect(frame -> write(writer, frame));
        }
    }

    void run() throws IOException {
        for (Arrivals.Arrival arrival = arrivals.next(); arrival != null; arrival = arrivals.next()) {
            Duration pause = Duration.ofNanos(arrival.frame().timeNs()).minusNanos(stepped.nowNs());
            if (pause.compareTo(LONGEST_PAUSE) > 0) {
                stepped.advance(RUN_OUT);
                stepped.jump(pause.minus(RUN_OUT));
            } else if (pause.isPositive()) {
                stepped.advance(pause);
            }
            inject(stepped.ports().port(arrival.port()), arrival.frame());
            stepped.settle();
        }
        stepped.advance(RUN_OUT);
        summarize();
    }

    @Override
    public void close() throws IOException {
        stepped.close();
        for (CaptureWriter writer : writers) {
            writer.close();
        }
    }

    private void inject(MemoryPort port, CapturedFrame captured) {
        byte[] frame = captured.bytes();
        if (frame.length >= MacAddress.BYTES && (frame[0] & 1) == 0) {
            System.arraycopy(port.mac().toBytes(), 0, frame, 0, MacAddress.BYTES);
        }
        cutShort += frame.length < captured.originalLength() ? 1 : 0;
        port.inject(0, frame);
    }

    private void write(CaptureWriter writer, byte[] frame) {
        try {
            writer.write(stepped.nowNs(), frame);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void log(String line) {
        if (!writers.isEmpty()) {
            console.note(line);
        }
    }

    private void summarize() {
        Channel channel = stepped.channel();
        PacketCounts.of(channel).print(console.out(), false);
        if (channel.count(Drop.NEIGHBOR_UNREACHABLE) + channel.count(Drop.NEIGHBOR_QUEUE_FULL) > 0) {
            console.note("some next hops were never resolved. Give them a 'neighbor' entry in the configuration");
        }
        if (cutShort > 0) {
            console.note(cutShort + " frames were cut short when they were captured. Capture whole frames (-s 0)");
        }
    }
}
