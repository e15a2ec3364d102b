package io.ribway.perf.generator;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Memory;
import io.ribway.perf.traffic.Link;
import io.ribway.perf.traffic.Mark;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.agrona.concurrent.NanoClock;

/**
 * Carries out one order.
 *
 * <p>Flat out, it keeps a window of frames underway on each link, so the router always has work and drops nothing. At a
 * given rate, it never waits for the router, and times each frame from when it was due, so that a pause of the router
 * shows in every frame that it delays. Only if the generator itself falls more than a window behind does it skip
 * frames, as catching up would be a burst that nobody ordered.
 */
final class Run {
    private static final long[] NEIGHBOURS = Stream.of(Link.values())
            .mapToLong(link -> link.neighbourMac().bits())
            .toArray();
    private static final long LONGEST_NS = TimeUnit.SECONDS.toNanos(10);
    /** After this long a silence at the end, the missing frames are lost. */
    private static final long STRAGGLERS_NS = TimeUnit.MILLISECONDS.toNanos(300);
    /** Flat out none should be, so waiting longer costs nothing. */
    private static final long FLAT_OUT_STRAGGLERS_NS = TimeUnit.SECONDS.toNanos(1);
    /** With less than this part of the windows underway, the router is about to run dry. */
    private static final int LOW_WATER = 4;

    private final Cable[] cables;
    private final Flow[] flows;
    private final int window;
    private final int passes;
    private final Order order;
    private final NanoClock clock;
    private final double intervalNs;
    private final Frames frames = new Frames();
    private final Histogram latencyNs = new Histogram(LONGEST_NS, 2);
    private final long[] received = new long[NEIGHBOURS.length];
    private final long[] skipped = new long[NEIGHBOURS.length];
    private long misrouted;
    private long unexpected;
    private long starvedNs;

    /** The cables and the stocks are in the order of the links. */
    Run(List<Cable> cables, List<Stock> stocks, Pacing pacing, Order order, NanoClock clock) {
        this.cables = cables.toArray(Cable[]::new);
        window = pacing.window();
        passes = pacing.passes();
        this.order = order;
        this.clock = clock;
        flows = new Flow[cables.size()];
        for (int link = 0; link < flows.length; link++) {
            flows[link] = new Flow(stocks.get(link), cables.get(link));
        }
        intervalNs = order.isFlatOut() ? 0 : flows.length * 1e9 / order.pps();
    }

    Outcome execute() {
        receive();
        unexpected = 0;
        long startNs = clock.nanoTime();
        long nowNs = startNs;
        while (nowNs - startNs < order.durationNs()) {
            nowNs = order.isFlatOut() ? topUp(nowNs) : keepPace(startNs, nowNs);
        }
        long inTime = LongStream.of(received).sum();
        long offered = Stream.of(flows).mapToLong(Flow::sent).sum();
        awaitStragglers(offered - inTime);
        return new Outcome(
                nowNs - startNs,
                offered,
                LongStream.of(skipped).sum(),
                LongStream.of(received).boxed().toList(),
                inTime * passes,
                misrouted,
                Stream.of(flows).mapToLong(Flow::reordered).sum(),
                unexpected,
                starvedNs,
                Outcome.PERCENTILES.stream()
                        .map(latencyNs::getValueAtPercentile)
                        .toList());
    }

    /** One cycle flat out. Returns the time at its end. */
    private long topUp(long nowNs) {
        for (Flow flow : flows) {
            if (flow.underway() + Cable.BURST <= window) {
                flow.send(Cable.BURST, nowNs, 0);
            }
        }
        receive();
        int underway = 0;
        for (Flow flow : flows) {
            underway += flow.underway();
        }
        long endNs = clock.nanoTime();
        if (underway * LOW_WATER < window * flows.length) {
            starvedNs += endNs - nowNs;
        }
        return endNs;
    }

    /** One cycle at the ordered rate. Returns the time at its end. */
    private long keepPace(long startNs, long nowNs) {
        long due = (long) ((nowNs - startNs) / intervalNs) + 1;
        for (int link = 0; link < flows.length; link++) {
            long sent = flows[link].sent();
            skipped[link] = Math.max(skipped[link], due - sent - window);
            long next = sent + skipped[link];
            if (next < due) {
                int count = (int) Math.min(due - next, Cable.BURST);
                flows[link].send(count, startNs + (long) (next * intervalNs), intervalNs);
            }
        }
        receive();
        return clock.nanoTime();
    }

    private void awaitStragglers(long missing) {
        long patienceNs = order.isFlatOut() ? FLAT_OUT_STRAGGLERS_NS : STRAGGLERS_NS;
        long left = missing;
        long heardNs = clock.nanoTime();
        while (left > 0 && clock.nanoTime() - heardNs < patienceNs) {
            int arrivals = receive();
            if (arrivals > 0) {
                left -= arrivals;
                heardNs = clock.nanoTime();
            }
        }
    }

    /** Takes all that has arrived, up to the windows' size. Returns how many frames were awaited. */
    private int receive() {
        int awaited = 0;
        for (int link = 0; link < cables.length; link++) {
            int taken = 0;
            do {
                cables[link].receive(frames);
                taken += frames.count;
                awaited += frames.count == 0 ? 0 : inspect(link, clock.nanoTime());
            } while (frames.count >= Cable.BURST && taken < window * flows.length);
        }
        return awaited;
    }

    /** Frames without a mark are the router's own, such as its announcements. */
    private int inspect(int link, long nowNs) {
        int awaited = 0;
        for (int i = 0; i < frames.count; i++) {
            long frame = frames.address(i);
            if (!Mark.isIn(frame, frames.length(i))) {
                continue;
            }
            long dueNs = flows[Mark.entry(frame)].arrive(Mark.number(frame), link);
            if (dueNs == Flow.NOT_AWAITED) {
                unexpected++;
                continue;
            }
            awaited++;
            if (Mark.exit(frame) != link
                    || Mark.passes(frame) != passes
                    || Memory.get48(frame + Ethernet.DESTINATION) != NEIGHBOURS[link]) {
                misrouted++;
            }
            if (intervalNs > 0) {
                latencyNs.recordValue(Math.clamp(nowNs - dueNs, 0, LONGEST_NS));
            }
        }
        received[link] += awaited;
        return awaited;
    }
}
