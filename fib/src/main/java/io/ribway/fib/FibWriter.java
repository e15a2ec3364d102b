package io.ribway.fib;

import io.ribway.fib.ip.Family;
import io.ribway.fib.memory.Readers;
import io.ribway.fib.memory.Reclaimer;
import io.ribway.fib.path.AdjacencyWriter;
import io.ribway.fib.path.GroupWriter;
import io.ribway.fib.table.TableWriter;

/** The one writer of a FIB, which must be empty at first. One thread calls it and the parts that it returns. */
public final class FibWriter {
    private final Reclaimer reclaimer;
    private final TableWriter ipv4;
    private final TableWriter ipv6;
    private final GroupWriter groups;
    private final AdjacencyWriter adjacencies;

    public FibWriter(Fib fib, Readers readers) {
        reclaimer = new Reclaimer(readers);
        ipv4 = fib.ipv4().newWriter(reclaimer);
        ipv6 = fib.ipv6().newWriter(reclaimer);
        groups = new GroupWriter(fib.groups(), reclaimer);
        adjacencies = new AdjacencyWriter(fib.adjacencies(), reclaimer);
    }

    /** The tables of one family, whose values are groups. */
    public TableWriter tables(Family family) {
        return family == Family.IPV4 ? ipv4 : ipv6;
    }

    public GroupWriter groups() {
        return groups;
    }

    public AdjacencyWriter adjacencies() {
        return adjacencies;
    }

    /** Frees what readers have left behind, without waiting for them. Call it now and then. */
    public int collect() {
        return reclaimer.collect();
    }
}
