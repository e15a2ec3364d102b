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

    private final String name;
    private final Child child;
    private final Workload workload;

    Contender(String name, Child child, Workload workload) throws IOException, InterruptedException {
        this.name = name;
        this.child = child;
        this.workload = workload;
        child.pause();
    }

    /** Reads the counters without adding to the work of the forwarding loop. */
    abstract Counts read() throws IOException, InterruptedException;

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
        Thread.sleep(SETTLING);
        Counts start = read();
        Thread.sleep(window);
        Counts counts = between(start, read());
        child.pause();
        counts.requireForwarded(name);
        counts.requireShare(name, workload.secondShare(), workload.frames());
        return counts;
    }

    @Override
    public final void close() throws IOException {
        child.close();
    }
}
