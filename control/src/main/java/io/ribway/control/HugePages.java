package io.ribway.control;

import io.ribway.control.forwarder.ForwarderClient;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fib.FibWriter;
import io.ribway.fib.ip.Family;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;

/** Has the forwarder put the FIB on huge pages as it grows, which spares a lookup most of its TLB misses. */
final class HugePages {
    private static final long PAGE = 2 << 20;

    private final FibWriter fib;
    private final Tables tables;
    private final ForwarderClient forwarder;
    private final BitSet done = new BitSet();

    HugePages(FibWriter fib, Tables tables, ForwarderClient forwarder) {
        this.fib = fib;
        this.tables = tables;
        this.forwarder = forwarder;
    }

    void follow() {
        for (Family family : Family.values()) {
            for (MemorySegment live : fib.tables(family).liveMemory()) {
                int first = (int) (tables.offsetOf(live) / PAGE);
                int end = first + (int) (live.byteSize() / PAGE);
                // A page at a time, since the supervisor watches the links between requests.
                for (int page = done.nextClearBit(first); page < end; page = done.nextClearBit(page)) {
                    forwarder.useHugePages(page * PAGE, PAGE);
                    done.set(page);
                }
            }
        }
    }
}
