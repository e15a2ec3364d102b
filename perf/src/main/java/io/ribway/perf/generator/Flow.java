package io.ribway.perf.generator;

import java.util.Arrays;

/** The frames that one run sends on one link: the stock, over and over, each with a sequence number. */
final class Flow {
    static final long NOT_AWAITED = Long.MIN_VALUE;

    private final Stock stock;
    private final Cable cable;
    /** By a frame's number in the stock. */
    private final long[] dueNs;
    /** For each way out, the sequence number of the latest arrival. */
    private final long[] latest = {-1, -1};

    private int next;
    private long sent;
    private long reordered;

    Flow(Stock stock, Cable cable) {
        this.stock = stock;
        this.cable = cable;
        dueNs = new long[stock.size()];
        Arrays.fill(dueNs, NOT_AWAITED);
    }

    /** Sends frames of which the first was due at {@code firstNs}. */
    void send(int count, long firstNs, double intervalNs) {
        for (int i = 0; i < count; i++) {
            cable.offer(stock.address(next), stock.length(next));
            dueNs[next] = firstNs + (long) (i * intervalNs);
            next = next + 1 == dueNs.length ? 0 : next + 1;
        }
        cable.flush();
        sent += count;
    }

    /** Ticks a frame off. Returns when it was due, or {@link #NOT_AWAITED}. */
    long arrive(int number, int exit) {
        if (number < 0 || number >= dueNs.length || dueNs[number] == NOT_AWAITED) {
            return NOT_AWAITED;
        }
        long due = dueNs[number];
        dueNs[number] = NOT_AWAITED;
        int age = next - number;
        long sequence = sent - (age > 0 ? age : age + dueNs.length);
        reordered += sequence < latest[exit] ? 1 : 0;
        latest[exit] = Math.max(latest[exit], sequence);
        return due;
    }

    /** The frames behind the latest one that is back by the slower way. Missing ones before it are not waited for. */
    int underway() {
        long passed = Math.min(latest[0], latest[1]) + 1;
        return (int) Math.min(sent - passed, Integer.MAX_VALUE);
    }

    long sent() {
        return sent;
    }

    long reordered() {
        return reordered;
    }
}
