package io.ribway.fib.table;

import io.ribway.fib.ip.Prefix;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * Changes the numbered tables of one family while readers use them. A reader sees, for each address, the value from
 * before a call or from after it, and nothing else. One thread calls this.
 */
public interface TableWriter {
    /** What a lookup returns where no prefix matches. */
    int NO_MATCH = 0;

    /** The largest value that a prefix can map to. */
    int MAX_VALUE = (1 << 24) - 1;

    /**
     * Adds a prefix or replaces its value, and returns the value it had, or {@link #NO_MATCH}.
     *
     * @throws io.ribway.fib.memory.FibFullException if there is no room, having changed nothing
     */
    int put(int table, Prefix prefix, int value);

    /** Removes a prefix and returns the value it had, or {@link #NO_MATCH}. It never fails for lack of room. */
    int remove(int table, Prefix prefix);

    /** The value of exactly this prefix, or {@link #NO_MATCH}. */
    int get(int table, Prefix prefix);

    /** How many prefixes a table holds. */
    int size(int table);

    /** The off-heap bytes that a table uses beyond its fixed first level. An empty table uses none. */
    long bytesInUse(int table);

    /** The size of each table's first level. */
    long firstLevelBytes();

    /** The parts of the memory that lookups may touch at present, for an owner that wants them on huge pages. */
    List<MemorySegment> liveMemory();
}
