package io.ribway.fib.table;

import io.ribway.fib.ip.Prefix;
import io.ribway.fib.memory.FibFullException;
import io.ribway.fib.memory.Reclaimer;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The writer of either family. It settles whether a change is valid and fits before it makes any part of it, and keeps
 * each table's {@link Rules}, {@link Trie} and {@link DefaultRoute} in step.
 */
final class TrieWriter implements TableWriter {
    /** A table with fewer prefixes has too few busy pages to be worth huge ones. */
    private static final int LARGE_TABLE_PREFIXES = 4096;

    private record Table(Rules rules, Trie trie) {}

    private final MemorySegment memory;
    private final TableLayout layout;
    private final NodeStore nodes;
    private final List<Table> tables;
    private final long[] bytesInUse;
    private int prefixes;

    TrieWriter(MemorySegment memory, TableLayout layout, Reclaimer reclaimer) {
        this.memory = memory;
        this.layout = layout;
        this.nodes = new NodeStore(memory, layout, reclaimer);
        this.tables = IntStream.range(0, layout.capacity().tables())
                .mapToObj(table -> new Trie(memory, layout, table, nodes))
                .map(trie -> new Table(new Rules(layout.family()), trie))
                .toList();
        this.bytesInUse = new long[tables.size()];
    }

    @Override
    public int put(int table, Prefix prefix, int value) {
        if (value <= NO_MATCH || value > MAX_VALUE) {
            throw new IllegalArgumentException("a prefix maps to a value from 1 to " + MAX_VALUE + ", not " + value);
        }
        int old = get(table, prefix);
        if (old == NO_MATCH) {
            ensureRoom(table, prefix);
            prefixes++;
        }
        if (old != value) {
            change(table, prefix, value);
        }
        return old;
    }

    @Override
    public int remove(int table, Prefix prefix) {
        int old = get(table, prefix);
        if (old != NO_MATCH) {
            change(table, prefix, NO_MATCH);
            prefixes--;
        }
        return old;
    }

    @Override
    public int get(int table, Prefix prefix) {
        if (prefix.family() != layout.family()) {
            throw new IllegalArgumentException(prefix + " is not an " + layout.family() + " prefix");
        }
        Rules rules = table(table).rules();
        return prefix.length() == 0 ? defaultValue(table) : Entry.value(rules.get(prefix));
    }

    @Override
    public int size(int table) {
        return table(table).rules().size() + (defaultValue(table) == NO_MATCH ? 0 : 1);
    }

    @Override
    public long bytesInUse(int table) {
        return bytesInUse[checked(table)];
    }

    @Override
    public long firstLevelBytes() {
        return layout.firstLevelBytes();
    }

    @Override
    public List<MemorySegment> liveMemory() {
        List<MemorySegment> live = new ArrayList<>();
        long listedEnd = 0;
        for (int table = 0; table < tables.size(); table++) {
            long start = table * layout.firstLevelBytes();
            // Small first levels share a page, which is listed once.
            if (size(table) >= LARGE_TABLE_PREFIXES && start >= listedEnd) {
                listedEnd = TableLayout.pageAbove(start + layout.firstLevelBytes());
                live.add(slice(TableLayout.pageBelow(start), listedEnd));
            }
        }
        if (prefixes >= LARGE_TABLE_PREFIXES) {
            live.addAll(nodes.liveMemory());
        }
        return live;
    }

    private void ensureRoom(int table, Prefix prefix) {
        if (prefixes == layout.capacity().prefixes()) {
            throw new FibFullException("all " + prefixes + " " + layout.family() + " prefixes are in use");
        }
        if (table(table).trie().needsNodes(prefix)) {
            nodes.pool().ensureRoom();
        }
    }

    /** Gives a prefix a value other than the one it has; {@link #NO_MATCH} removes it. */
    private void change(int table, Prefix prefix, int value) {
        if (prefix.length() == 0) {
            DefaultRoute.publish(memory, layout.defaultRoute(table), value);
            return;
        }
        Rules rules = table(table).rules();
        Trie trie = table(table).trie();
        long liveBefore = nodes.liveBytes();
        if (value == NO_MATCH) {
            rules.remove(prefix);
            trie.remove(prefix, rules.cover(prefix));
        } else {
            int leaf = Entry.leaf(prefix.length(), value);
            rules.put(prefix, leaf);
            trie.put(prefix, leaf);
        }
        bytesInUse[table] += nodes.liveBytes() - liveBefore;
    }

    private int defaultValue(int table) {
        return DefaultRoute.value(DefaultRoute.load(memory, layout.defaultRoute(table)));
    }

    private MemorySegment slice(long start, long end) {
        return memory.asSlice(start, end - start);
    }

    private Table table(int table) {
        return tables.get(checked(table));
    }

    private int checked(int table) {
        if (table < 0 || table >= tables.size()) {
            throw new IndexOutOfBoundsException(
                    "there is no " + layout.family() + " table " + table + ": the last is " + (tables.size() - 1));
        }
        return table;
    }
}
