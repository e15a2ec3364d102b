package io.ribway.fastpath.shared;

import io.ribway.fib.ip.IpAddress;
import org.agrona.UnsafeApi;

/**
 * The BFD sessions: what the control thread wants of each, and what the first worker reports. It is part of the
 * channel, so sessions outlast both a set of tables and the control process.
 *
 * <pre>
 * | orders (8) | reports (8) |  counts of changes, a cache line each, which spare the other side a scan
 * for each slot:
 * 0    | id (4) | interface (4) | family (4) | interval in us (4) | multiplier (4) | retiring (4) |
 *      | peer (16) | source (16) |
 * 64   | id (4) | verdict (4) | liveness (4) | state (4) | peer's state (4) | diagnostic (4) | peer's id (4) |
 *      | failures (4) | transmit interval in ns (8) | detection time in ns (8) | sent (8) | received (8) |
 * </pre>
 */
public final class BfdTable {
    /** Slot 0 is never used: in an adjacency, it means that there is no session. */
    public static final int SIZE = 1024;

    private static final long ORDERS = 0;
    private static final long REPORTS = 128;
    private static final long SLOTS = 256;
    private static final long SLOT_BYTES = 128;

    static final long BYTES = SLOTS + SIZE * SLOT_BYTES;

    /** The fields that the control thread writes. The id, which is 0 in a free slot, comes last. */
    public enum Order {
        /** The session's discriminator. */
        ID(0),
        INTERFACE(4),
        /** The ordinal of the {@link Family}. */
        FAMILY(8),
        INTERVAL_US(12),
        MULTIPLIER(16),
        /** 1 once the session is administratively down. */
        RETIRING(20);

        private final int offset;

        Order(int offset) {
            this.offset = offset;
        }
    }

    /** The fields that the worker writes. They hold for the session whose id they bear. */
    public enum Report {
        ID(64),
        /** The {@link Liveness} of the neighbour by this session alone. */
        VERDICT(68),
        /** The verdict, held down after a failure, and sound before there is one. Workers go by this. */
        LIVENESS(72),
        STATE(76),
        PEER_STATE(80),
        DIAGNOSTIC(84),
        PEER_ID(88),
        FAILURES(92);

        private final int offset;

        Report(int offset) {
            this.offset = offset;
        }
    }

    /** The wide fields: first those of the control thread, then those of the worker. */
    public enum Wide {
        PEER_HIGH(24),
        PEER_LOW(32),
        SOURCE_HIGH(40),
        SOURCE_LOW(48),
        TRANSMIT_NS(96),
        DETECTION_NS(104),
        SENT(112),
        RECEIVED(120);

        private final int offset;

        Wide(int offset) {
            this.offset = offset;
        }
    }

    /** What the control thread wants of a session. */
    public record Session(int interfaceIndex, IpAddress peer, IpAddress source, int intervalUs, int multiplier) {}

    private final long base;

    BfdTable(long base) {
        this.base = base;
    }

    public int get(int slot, Order field) {
        return UnsafeApi.getIntAcquire(null, slot(slot) + field.offset);
    }

    public int get(int slot, Report field) {
        return UnsafeApi.getIntAcquire(null, slot(slot) + field.offset);
    }

    public long get(int slot, Wide field) {
        return UnsafeApi.getLongAcquire(null, slot(slot) + field.offset);
    }

    /** Starts a session with the id {@code freshId} in a free slot, or changes the one that is there. */
    public void order(int slot, Session session, int freshId) {
        set(slot, Order.INTERFACE, session.interfaceIndex());
        set(slot, Order.FAMILY, session.peer().family().ordinal());
        set(slot, Wide.PEER_HIGH, session.peer().high());
        set(slot, Wide.PEER_LOW, session.peer().low());
        set(slot, Wide.SOURCE_HIGH, session.source().high());
        set(slot, Wide.SOURCE_LOW, session.source().low());
        set(slot, Order.INTERVAL_US, session.intervalUs());
        set(slot, Order.MULTIPLIER, session.multiplier());
        set(slot, Order.RETIRING, 0);
        if (get(slot, Order.ID) == 0) {
            set(slot, Order.ID, freshId);
        }
        announceOrder();
    }

    public void set(int slot, Order field, int value) {
        UnsafeApi.putIntRelease(null, slot(slot) + field.offset, value);
    }

    public void set(int slot, Report field, int value) {
        UnsafeApi.putIntRelease(null, slot(slot) + field.offset, value);
    }

    public void set(int slot, Wide field, long value) {
        UnsafeApi.putLongRelease(null, slot(slot) + field.offset, value);
    }

    /** How far a worker may trust the neighbour. Whether to wait for a new session is for the RIB to decide. */
    public int liveness(int slot) {
        return isRunning(slot) ? get(slot, Report.LIVENESS) : Liveness.SOUND;
    }

    public boolean isRunning(int slot) {
        int id = get(slot, Order.ID);
        return id != 0 && id == get(slot, Report.ID);
    }

    public long orders() {
        return UnsafeApi.getLongAcquire(null, base + ORDERS);
    }

    public void announceOrder() {
        UnsafeApi.putLongRelease(null, base + ORDERS, orders() + 1);
    }

    public long reports() {
        return UnsafeApi.getLongAcquire(null, base + REPORTS);
    }

    public void announceReport() {
        UnsafeApi.putLongRelease(null, base + REPORTS, reports() + 1);
    }

    private long slot(int slot) {
        return base + SLOTS + slot * SLOT_BYTES;
    }
}
