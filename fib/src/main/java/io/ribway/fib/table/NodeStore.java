package io.ribway.fib.table;

import io.ribway.fib.memory.Reclaimer;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The nodes of all tables of a family. A new one is flat while there is room for such, and packed otherwise. */
final class NodeStore {
    /** Three times what the Internet's prefixes take. Without a limit, scattered ones would take over 2 KiB each. */
    private static final long FLAT_BUDGET_BYTES = 64L << 20;

    private final MemorySegment memory;
    private final TableLayout layout;
    private final NodePool pool;
    private final PackedNodes packed;
    private final List<FlatNodes> flat;

    NodeStore(MemorySegment memory, TableLayout layout, Reclaimer reclaimer) {
        this.memory = memory;
        this.layout = layout;
        pool = new NodePool(layout, reclaimer);
        packed = new PackedNodes(memory, pool);
        flat = IntStream.iterate(layout.firstLevelBits(), depth -> depth < layout.flatDepthEnd(), d -> d + Nodes.STRIDE)
                .mapToObj(depth -> new FlatNodes(memory, layout, depth, reclaimer))
                .toList();
    }

    /** What any change can fall back on. */
    NodePool pool() {
        return pool;
    }

    /** The format of the node at {@code depth} to which an entry links, or which it would get if it is a leaf. */
    Nodes formatFor(int entry, int depth) {
        if (depth >= layout.flatDepthEnd()) {
            return packed;
        }
        FlatNodes nodes = flat.get(layout.levelsTo(depth));
        if (Entry.isLink(entry)) {
            return Entry.isPacked(entry) ? packed : nodes;
        }
        return nodes.hasRoom() && flatBytes() < FLAT_BUDGET_BYTES ? nodes : packed;
    }

    /** The bytes that lookups read of all nodes that are not retired. */
    long liveBytes() {
        return pool.liveBytes() + flatBytes();
    }

    /** The huge pages in which those lie, with the default routes. */
    List<MemorySegment> liveMemory() {
        List<MemorySegment> live = new ArrayList<>();
        flat.stream()
                .map(FlatNodes::liveMemory)
                .filter(part -> part.byteSize() > 0)
                .forEach(live::add);
        long start = layout.defaultRoute(0);
        live.add(memory.asSlice(start, TableLayout.pageAbove(pool.usedEnd()) - start));
        return live;
    }

    private long flatBytes() {
        long bytes = 0;
        for (FlatNodes nodes : flat) {
            bytes += nodes.liveBytes();
        }
        return bytes;
    }
}
