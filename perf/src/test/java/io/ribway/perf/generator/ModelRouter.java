package io.ribway.perf.generator;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.wire.Memory;
import io.ribway.perf.traffic.Link;
import io.ribway.perf.traffic.Mark;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.agrona.concurrent.NanoClock;

/** A router with a fixed time for each frame, on a clock that moves a microsecond whenever it is read. */
final class ModelRouter implements NanoClock {
    private record Frame(long address, int length) {}

    private static final int RING = 1024;

    /** Each chooses frames by their count. */
    LongPredicate drops = count -> false;

    LongPredicate misroutes = count -> false;
    LongPredicate repeats = count -> false;
    LongPredicate delays = count -> false;
    /** By the time. */
    LongPredicate pauses = nowNs -> false;
    /** The generator is away for so long, once, a millisecond after the start. */
    long absenceNs;

    private final long frameNs;
    private final Deque<Frame> waiting = new ArrayDeque<>();
    private final List<Deque<Frame>> leaving = List.of(new ArrayDeque<>(), new ArrayDeque<>());
    private long nowNs;
    private long busyUntilNs;
    private long count;

    ModelRouter(long frameNs) {
        this.frameNs = frameNs;
    }

    List<Cable> cables() {
        return Stream.of(Link.values()).map(this::cable).toList();
    }

    @Override
    public long nanoTime() {
        nowNs += 1000 + (nowNs == 1_000_000 ? absenceNs : 0);
        while (!waiting.isEmpty() && busyUntilNs < nowNs && !pauses.test(nowNs)) {
            busyUntilNs += frameNs;
            forward(waiting.remove());
        }
        busyUntilNs = Math.max(busyUntilNs, nowNs);
        return nowNs;
    }

    private void forward(Frame frame) {
        count++;
        int exit = Mark.exit(frame.address());
        Memory.put48(frame.address(), Link.values()[exit].neighbourMac().bits());
        if (delays.test(count)) {
            waiting.add(frame);
        } else if (!drops.test(count)) {
            leaving.get(misroutes.test(count) ? 1 - exit : exit).add(frame);
        }
        if (repeats.test(count)) {
            leaving.get(exit).add(frame);
        }
    }

    private Cable cable(Link link) {
        return new Cable() {
            @Override
            public void offer(long address, int length) {
                if (waiting.size() < RING) {
                    waiting.add(new Frame(address, length));
                }
            }

            @Override
            public void flush() {
                // Sending takes time too.
                nanoTime();
            }

            @Override
            public void receive(Frames frames) {
                Deque<Frame> queue = leaving.get(link.ordinal());
                frames.count = 0;
                while (frames.count < Cable.BURST && !queue.isEmpty()) {
                    Frame frame = queue.remove();
                    frames.add(0, frame.address(), frame.length());
                }
            }
        };
    }
}
