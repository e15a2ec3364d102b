package io.ribway.fib.memory;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Keeps unlinked memory from reuse until no reader can still be inside it. Only the writer calls it, and it waits for
 * readers only in {@link #drain}.
 */
public final class Reclaimer {
    private record Retired(IntConsumer pool, int id) {}

    private record Batch(long epoch, List<Retired> items) {}

    private final Readers readers;
    private final Deque<Batch> waiting = new ArrayDeque<>();
    private List<Retired> fresh = new ArrayList<>();

    public Reclaimer(Readers readers) {
        this.readers = readers;
    }

    /** Hands {@code id}, which nothing published points at any more, to {@code pool} once that is safe. */
    public void retire(IntConsumer pool, int id) {
        fresh.add(new Retired(pool, id));
    }

    /** Frees what has become safe, without waiting, and returns how many items that was. */
    public int collect() {
        if (!fresh.isEmpty()) {
            waiting.add(new Batch(readers.beginEpoch(), fresh));
            fresh = new ArrayList<>();
        }
        int freed = 0;
        while (!waiting.isEmpty() && readers.haveReached(waiting.getFirst().epoch())) {
            for (Retired item : waiting.removeFirst().items()) {
                item.pool().accept(item.id());
                freed++;
            }
        }
        return freed;
    }

    /** Waits for the readers and frees everything retired. A pool calls this before it declares itself full. */
    public void drain() {
        collect();
        if (!waiting.isEmpty()) {
            readers.await(waiting.getLast().epoch());
            collect();
        }
    }
}
