package io.ribway.fib.path;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Mixer;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.function.ObjLongConsumer;

/**
 * The adjacencies: an {@link Action} each, and a hash index from an address on a link to its adjacency. The index
 * serves attached hosts, which therefore need no routes of their own. Any thread may call this.
 *
 * <pre>
 * actions  | action (8) |                                                 one per adjacency
 * records  | high (8) | low (8) | link (4) | next (4) | used (4) | monitor (4) |  likewise
 * buckets  | first adjacency of the chain (4) |                           one per adjacency
 * seed     | (8) |
 * changes  | (8) |
 * </pre>
 *
 * The adjacencies up to {@link Action#BROADCAST} are fixed: the number of each is its kind.
 */
public final class Adjacencies {
    /** Stands for no adjacency. Its action is {@link Action#NO_ROUTE}. */
    public static final int NONE = 0;

    static final long HIGH = 0;
    static final long LOW = 8;
    static final long LINK = 16;
    static final long NEXT = 20;
    static final long USED = 24;
    static final long MONITOR = 28;
    private static final long RECORD_BYTES = 32;

    final MemorySegment memory;
    final int capacity;
    final long seedOffset;
    final long changesOffset;
    private final long records;
    private final long buckets;

    public Adjacencies(MemorySegment memory, int capacity) {
        this.memory = memory;
        this.capacity = capacity;
        records = (long) capacity * Long.BYTES;
        buckets = records + capacity * RECORD_BYTES;
        changesOffset = bytesFor(capacity) - Long.BYTES;
        seedOffset = changesOffset - Long.BYTES;
    }

    public static long bytesFor(int capacity) {
        return capacity * (Long.BYTES + RECORD_BYTES) + (Math.ceilDiv(capacity, 2) + 2L) * Long.BYTES;
    }

    public long action(int adjacency) {
        // The word is aligned; this layout only saves checking that.
        return memory.getAtIndex(JAVA_LONG_UNALIGNED, adjacency);
    }

    /**
     * How often an action has been set, for a reader that keeps copies of them. The count takes in every adjacency that
     * the caller has found in a group, and an action that it loads afterwards is at least as new as the count.
     */
    public long changes() {
        VarHandle.acquireFence();
        long changes = memory.get(JAVA_LONG, changesOffset);
        VarHandle.acquireFence();
        return changes;
    }

    /** The adjacency of an address, laid out as in {@link IpAddress}, on an interface; or {@link #NONE}. */
    public int find(int interfaceIndex, Family family, long high, long low) {
        int link = link(interfaceIndex, family);
        int adjacency = memory.get(JAVA_INT, bucket(link, high, low));
        while (adjacency != NONE) {
            long record = record(adjacency);
            if (memory.get(JAVA_LONG, record + HIGH) == high
                    && memory.get(JAVA_LONG, record + LOW) == low
                    && memory.get(JAVA_INT, record + LINK) == link) {
                break;
            }
            adjacency = memory.get(JAVA_INT, record + NEXT);
        }
        return adjacency;
    }

    /** The upper half of the address of an adjacency that is in the index. */
    public long high(int adjacency) {
        return memory.get(JAVA_LONG, record(adjacency) + HIGH);
    }

    /** The lower half. */
    public long low(int adjacency) {
        return memory.get(JAVA_LONG, record(adjacency) + LOW);
    }

    /** The number of whatever watches the adjacency's neighbour, or 0. The FIB only carries it. */
    public int monitor(int adjacency) {
        return memory.get(JAVA_INT, record(adjacency) + MONITOR);
    }

    /** Hears each address in the index, with its action. It is for a FIB whose writer has stopped. */
    public void forEach(ObjLongConsumer<IpAddress> action) {
        for (long bucket = 0; bucket < capacity; bucket++) {
            int adjacency = memory.get(JAVA_INT, buckets + bucket * Integer.BYTES);
            for (; adjacency != NONE; adjacency = memory.get(JAVA_INT, record(adjacency) + NEXT)) {
                long record = record(adjacency);
                Family family = (memory.get(JAVA_INT, record + LINK) & 1) != 0 ? Family.IPV4 : Family.IPV6;
                action.accept(
                        new IpAddress(
                                family, memory.get(JAVA_LONG, record + HIGH), memory.get(JAVA_LONG, record + LOW)),
                        action(adjacency));
            }
        }
    }

    /** Tells the writer that a packet went this way. It stores only once, so that readers keep sharing the line. */
    public void markUsed(int adjacency) {
        long used = record(adjacency) + USED;
        if (memory.get(JAVA_BYTE, used) == 0) {
            memory.set(JAVA_BYTE, used, (byte) 1);
        }
    }

    long record(int adjacency) {
        return records + adjacency * RECORD_BYTES;
    }

    /** The hash is seeded, so that hosts cannot choose addresses that share a chain. */
    long bucket(int link, long high, long low) {
        long hash = Mixer.mix(Mixer.mix(memory.get(JAVA_LONG, seedOffset) + link, high), low);
        return buckets + (((hash >>> Integer.SIZE) * capacity) >>> Integer.SIZE) * Integer.BYTES;
    }

    /** Never 0, which marks an adjacency that is not in the index. */
    static int link(int interfaceIndex, Family family) {
        return (interfaceIndex << 2) | (family == Family.IPV4 ? 1 : 2);
    }
}
