package io.ribway.fastpath.liveness;

import io.ribway.fastpath.shared.BfdTable;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Lane;
import io.ribway.fastpath.shared.Ring;
import io.ribway.fastpath.shared.Tables;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/**
 * Runs all BFD sessions, between the first worker's bursts: that thread never waits, and it has a queue on every port.
 * Whichever worker receives a message passes it here through its ring. It allocates nothing.
 */
public final class BfdEngine {
    private static final long POLL_INTERVAL_NS = TimeUnit.MICROSECONDS.toNanos(50);

    /** After the worker has been kept off its CPU this long, what the peers sent meanwhile is still in the queues. */
    private static final long STALL_NS = TimeUnit.MILLISECONDS.toNanos(10);

    private static final long CATCH_UP_NS = TimeUnit.MILLISECONDS.toNanos(2);
    private static final int MESSAGES_PER_POLL = 64;

    private final BfdTable table;
    private final Ring[] inboxes;
    private final Ring.Handler onMessage = this::onMessage;
    private final BfdPeer[] peers = new BfdPeer[BfdTable.SIZE];
    private final long[] dueNs = new long[BfdTable.SIZE];
    private int slotsInUse;
    private long ordersSeen = -1;
    private long lastPollNs = Long.MIN_VALUE / 2;
    private long nextDueNs = Long.MAX_VALUE;
    private long caughtUpNs = Long.MIN_VALUE;
    private final boolean expectsStalls;

    /** A worker that is stepped by hand is never kept off its CPU, and so {@code expectsStalls} is false. */
    public BfdEngine(Channel channel, boolean expectsStalls) {
        this.expectsStalls = expectsStalls;
        table = channel.bfd();
        inboxes = channel.lanes().stream().map(Lane::bfd).toArray(Ring[]::new);
        Arrays.setAll(peers, slot -> new BfdPeer(slot, channel));
    }

    /** Returns how much there was to do. */
    public int poll(Tables tables, Transmitter transmitter, long nowNs) {
        if (expectsStalls && nowNs - lastPollNs < POLL_INTERVAL_NS) {
            return 0;
        }
        if (expectsStalls && nowNs - lastPollNs > STALL_NS) {
            caughtUpNs = nowNs + CATCH_UP_NS;
        }
        lastPollNs = nowNs;
        if (table.orders() != ordersSeen) {
            readOrders();
        }
        int work = 0;
        for (Ring inbox : inboxes) {
            work += inbox.poll(onMessage, MESSAGES_PER_POLL);
        }
        return nowNs < nextDueNs ? work : work + serve(tables, transmitter, nowNs);
    }

    /** When a timer is next due, or {@link Long#MAX_VALUE}. */
    public long nextDueNs() {
        return nextDueNs;
    }

    private void readOrders() {
        ordersSeen = table.orders();
        slotsInUse = 0;
        for (int slot = 0; slot < peers.length; slot++) {
            dueNs[slot] = Long.MAX_VALUE;
            if (peers[slot].readOrder()) {
                slotsInUse = slot + 1;
                wake(slot);
            }
        }
    }

    private void onMessage(int type, int slot, int unused, long message, int length) {
        if (peers[slot].session.id != 0) {
            peers[slot].receive(message, lastPollNs);
            wake(slot);
        }
    }

    private void wake(int slot) {
        dueNs[slot] = Long.MIN_VALUE;
        nextDueNs = Long.MIN_VALUE;
    }

    private int serve(Tables tables, Transmitter transmitter, long nowNs) {
        int served = 0;
        nextDueNs = Long.MAX_VALUE;
        for (int slot = 0; slot < slotsInUse; slot++) {
            if (nowNs >= dueNs[slot]) {
                if (nowNs >= caughtUpNs) {
                    peers[slot].session.checkDetection(nowNs);
                }
                dueNs[slot] = peers[slot].serve(tables, transmitter, nowNs);
                served++;
            }
            nextDueNs = Math.min(nextDueNs, dueNs[slot]);
        }
        return served;
    }
}
