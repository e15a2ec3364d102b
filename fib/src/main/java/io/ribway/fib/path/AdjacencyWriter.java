package io.ribway.fib.path;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.memory.Reclaimer;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.concurrent.ThreadLocalRandom;

/** Changes the {@link Adjacencies} under their readers. One thread calls it. */
public final class AdjacencyWriter {
    private static final VarHandle INT = JAVA_INT.varHandle();
    private static final VarHandle LONG = JAVA_LONG.varHandle();

    private final Adjacencies table;
    private final MemorySegment memory;
    private final IdPool ids;

    public AdjacencyWriter(Adjacencies table, Reclaimer reclaimer) {
        this.table = table;
        memory = table.memory;
        ids = new IdPool("adjacencies", Action.BROADCAST + 1, table.capacity, reclaimer);
        memory.set(JAVA_LONG, table.seedOffset, ThreadLocalRandom.current().nextLong());
        for (int kind = Action.NO_ROUTE; kind <= Action.BROADCAST; kind++) {
            set(kind, Action.of(kind, 0, 0));
        }
    }

    /** Adds an adjacency that only groups lead to. */
    public int add(long action) {
        int adjacency = ids.take();
        memory.set(JAVA_INT, table.record(adjacency) + Adjacencies.LINK, 0);
        memory.set(JAVA_BYTE, table.record(adjacency) + Adjacencies.USED, (byte) 0);
        setMonitor(adjacency, 0);
        set(adjacency, action);
        return adjacency;
    }

    /** Adds an adjacency that {@link Adjacencies#find} finds on the action's interface, before any older one. */
    public int add(long action, IpAddress address) {
        int adjacency = add(action);
        int link = Adjacencies.link(Action.interfaceIndex(action), address.family());
        long record = table.record(adjacency);
        long bucket = table.bucket(link, address.high(), address.low());
        memory.set(JAVA_LONG, record + Adjacencies.HIGH, address.high());
        memory.set(JAVA_LONG, record + Adjacencies.LOW, address.low());
        memory.set(JAVA_INT, record + Adjacencies.LINK, link);
        memory.set(JAVA_INT, record + Adjacencies.NEXT, memory.get(JAVA_INT, bucket));
        INT.setRelease(memory, bucket, adjacency);
        return adjacency;
    }

    public void set(int adjacency, long action) {
        LONG.setRelease(memory, (long) adjacency * Long.BYTES, action);
        LONG.setRelease(memory, table.changesOffset, table.changes() + 1);
    }

    public void setMonitor(int adjacency, int monitor) {
        INT.setRelease(memory, table.record(adjacency) + Adjacencies.MONITOR, monitor);
    }

    /** Removes an adjacency that no group leads to any more. */
    public void remove(int adjacency) {
        long record = table.record(adjacency);
        int link = memory.get(JAVA_INT, record + Adjacencies.LINK);
        if (link != 0) {
            long high = memory.get(JAVA_LONG, record + Adjacencies.HIGH);
            long low = memory.get(JAVA_LONG, record + Adjacencies.LOW);
            long pointer = table.bucket(link, high, low);
            while (memory.get(JAVA_INT, pointer) != adjacency) {
                pointer = table.record(memory.get(JAVA_INT, pointer)) + Adjacencies.NEXT;
            }
            INT.setRelease(memory, pointer, memory.get(JAVA_INT, record + Adjacencies.NEXT));
        }
        ids.retire(adjacency);
    }

    /** Whether a reader has marked the adjacency used since the last call. */
    public boolean takeUsed(int adjacency) {
        long used = table.record(adjacency) + Adjacencies.USED;
        boolean wasUsed = memory.get(JAVA_BYTE, used) != 0;
        if (wasUsed) {
            memory.set(JAVA_BYTE, used, (byte) 0);
        }
        return wasUsed;
    }

    /** How many adjacencies there are besides the fixed ones. */
    public int size() {
        return ids.inUse();
    }
}
