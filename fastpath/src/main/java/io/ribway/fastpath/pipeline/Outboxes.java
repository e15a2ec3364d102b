package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.port.Picks;
import io.ribway.fastpath.shared.PortTable;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.agrona.BitUtil;
import org.agrona.UnsafeApi;

/**
 * For each port, which of the rewritten frames of a burst wait for it. They are empty between two bursts, so a worker
 * keeps one instance for all its pipelines.
 *
 * <pre>
 * outbox  | {@link Picks} | tally (8) | the port's bit (8) |     one for each port
 * pick    | egress interface (16 bits) | needs a tag (1) | slot in the burst (15) |
 * tally   | octets (32 bits) | frames that need a tag (17) | frames (15) |
 * </pre>
 */
public final class Outboxes {
    private static final long TALLY = Picks.BYTES;
    private static final long PORT_BIT = TALLY + Long.BYTES;
    private static final long OUTBOX_BYTES = TALLY + BitUtil.CACHE_LINE_LENGTH;
    private static final int TAGGED = 1 << 15;

    private final MemorySegment memory =
            Arena.ofAuto().allocate(PortTable.SIZE * OUTBOX_BYTES, BitUtil.CACHE_LINE_LENGTH);
    private final long base = memory.address();
    private final Picks taken = new Picks();

    /** A bit for every outbox that is not empty. */
    private long waiting;

    /** Makes empty ones. */
    public Outboxes() {
        for (int port = 0; port < PortTable.SIZE; port++) {
            UnsafeApi.putLong(of(port) + PORT_BIT, 1L << port);
        }
    }

    /** What {@link #add} knows a port's outbox by. */
    long of(int port) {
        return base + port * OUTBOX_BYTES;
    }

    /** What {@link #add} knows an egress interface by: a pick without its slot. */
    static int label(int egress, int vlan) {
        return (egress << Short.SIZE) | (vlan == 0 ? 0 : TAGGED);
    }

    static int egress(Picks picks, int index) {
        return picks.get(index) >>> Short.SIZE;
    }

    /** Takes a frame of the burst. Each can come only once, so there is room. */
    void add(long outbox, int label, int slot, int length) {
        long tally = UnsafeApi.getLong(outbox + TALLY);
        int count = (int) tally & (Frames.CAPACITY - 1);
        UnsafeApi.putInt(Picks.cell(outbox, count), label | slot);
        UnsafeApi.putLong(outbox + TALLY, tally + ((long) length << Integer.SIZE) + (char) label + 1);
        if (count == 0) {
            waiting |= UnsafeApi.getLong(outbox + PORT_BIT);
        }
    }

    boolean isEmpty() {
        return waiting == 0;
    }

    boolean holdsFramesFor(int port) {
        return (waiting & (1L << port)) != 0;
    }

    /** The lowest port for which frames wait. */
    int firstPort() {
        return Long.numberOfTrailingZeros(waiting);
    }

    /** A summary of the frames that wait, for {@link #octets} and {@link #anyTagged}. */
    long tally(int port) {
        return UnsafeApi.getLong(of(port) + TALLY);
    }

    static long octets(long tally) {
        return tally >>> Integer.SIZE;
    }

    static boolean anyTagged(long tally) {
        return (int) tally >= TAGGED;
    }

    /** Empties an outbox. The picks hold until the next call, or the next {@link #add}. */
    Picks take(int port) {
        taken.base = of(port);
        taken.count = (int) tally(port) & (TAGGED - 1);
        UnsafeApi.putLong(of(port) + TALLY, 0);
        waiting &= ~(1L << port);
        return taken;
    }
}
