package io.ribway.perf.forwarding;

import io.ribway.perf.host.Child;
import io.ribway.perf.traffic.Workload;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;

/** A forwarder with its table loaded, which is paused except in its turns. */
abstract class Contender implements Closeable {
    /** Lets it fill the caches again, which the other side has taken over. */
    private static final Duration SETTLING = Duration.ofMillis(200);

    private static final int MOST_WAITS = 10;

    private final String name;
    private final Child child;
    private final Workload workload;
    private Sent sentInTurns = new Sent(0, 0);

    Contender(String name, Child child, Workload workload) throws IOException, InterruptedException {
        this.name = name;
        this.child = child;
        this.workload = workload;
        child.pause();
    }

    /** Reads the counters without adding to the work of the forwarding loop. */
    abstract Counts read() throws IOException, InterruptedException;

    /** Reads both links' counters as they are at one instant. This may hold up forwarding. */
    abstract Sent sent() throws IOException, InterruptedException;

    /** What happened between two readings. */
    Counts between(Counts start, Counts end) {
        return end.since(start);
    }

    final String name() {
        return name;
    }

    final Child child() {
        return child;
    }

    /** Over all its turns. */
    final double secondShare() {
        return sentInTurns.secondShare();
    }

    /** Lets it run without looking at it. */
    final void warmUp(Duration time) throws IOException, InterruptedException {
        child.resume();
        read();
        Thread.sleep(time);
        child.pause();
    }

    /** Lets it run, and refuses a turn in which it dropped or misrouted packets. */
    final Counts turn(Duration window) throws IOException, InterruptedException {
        child.resume();
        Sent before = sent();
        Thread.sleep(SETTLING);
        Counts start = read();
        Thread.sleep(window);
        Counts counts = between(start, read());
        // On a busy machine a short window can pass without its getting the CPU at all.
        for (int wait = 0; wait < MOST_WAITS && counts.forwarded() == 0; wait++) {
            Thread.sleep(SETTLING);
            counts = between(start, read());
        }
        Sent sent = sent().since(before);
        child.pause();
        counts.requireForwarded(name);
        sent.requireShare(name, workload.secondShare(), workload.frames());
        sentInTurns = sentInTurns.plus(sent);
        return counts;
    }

    @Override
    public void close() throws IOException {
        child.close();
    }
}
