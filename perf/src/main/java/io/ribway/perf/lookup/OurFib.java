package io.ribway.perf.lookup;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fib.FibWriter;
import io.ribway.fib.memory.Readers;
import io.ribway.fib.table.Ipv4BulkLookup;
import io.ribway.fib.table.Ipv6BulkLookup;
import io.ribway.fib.table.TableWriter;
import io.ribway.linux.Mapping;
import java.lang.foreign.MemorySegment;

/** All that the lookup benchmark asks of the FIB: the calls of the control thread, and those of the pipeline. */
final class OurFib {
    /** The pipeline looks up a burst at a time. */
    static final int BURST = Frames.CAPACITY;

    private static final int TABLE = 0;

    private final Ipv4BulkLookup ipv4;
    private final Ipv6BulkLookup ipv6;
    private final int[] addresses = new int[BURST];
    private final int[] results = new int[BURST];

    OurFib(Tables tables) {
        ipv4 = tables.fib().ipv4().newBulkLookup(addresses, Tables.PREFETCHERS);
        ipv6 = tables.fib().ipv6().newBulkLookup(Tables.PREFETCHERS);
    }

    /** Fills empty tables, puts them on huge pages if it may, and returns the bytes that lookups need. */
    static long load(Tables tables, Problem problem) {
        FibWriter fib = new FibWriter(tables.fib(), Readers.NONE);
        TableWriter writer = fib.tables(problem.family());
        for (int i = 0; i < problem.prefixes().size(); i++) {
            writer.put(TABLE, problem.prefixes().get(i), problem.nextHops().get(i));
        }
        fib.collect();
        for (MemorySegment live : writer.liveMemory()) {
            Mapping.useHugePages(live.asSlice(0, Math.ceilDiv(live.byteSize(), Mapping.HUGE_PAGE) * Mapping.HUGE_PAGE));
        }
        return writer.firstLevelBytes() + writer.bytesInUse(TABLE);
    }

    /** Returns an array of the results, which the next call overwrites. */
    int[] lookUp(int[] destinations, int count) {
        System.arraycopy(destinations, 0, addresses, 0, count);
        ipv4.lookup(TABLE, results, 0, count);
        return results;
    }

    int[] lookUp(long[] highs, long[] lows, int count) {
        ipv6.lookup(TABLE, highs, lows, results, 0, count);
        return results;
    }
}
