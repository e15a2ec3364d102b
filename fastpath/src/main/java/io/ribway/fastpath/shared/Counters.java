package io.ribway.fastpath.shared;

import org.agrona.UnsafeApi;

/**
 * The counters of one thread, which alone adds to them. Any thread may read them; the router's figures are the sums
 * over all threads.
 *
 * <pre>
 * | a word per Total | a word per Drop | a word per InterfaceCounter, for each interface |
 * </pre>
 */
public final class Counters {
    private static final int DROPS = 16;
    private static final int INTERFACES = 128;
    private static final int WORDS_PER_INTERFACE = 16;

    static final long BYTES = (INTERFACES + (long) InterfaceTable.SIZE * WORDS_PER_INTERFACE) * Long.BYTES;

    private final long base;

    Counters(long base) {
        this.base = base;
    }

    public void add(Total total, long amount) {
        add(total.ordinal(), amount);
    }

    public void add(Drop drop, long amount) {
        add(DROPS + drop.ordinal(), amount);
    }

    public void add(int interfaceIndex, InterfaceCounter counter, long amount) {
        add(word(interfaceIndex, counter), amount);
    }

    public long get(Total total) {
        return get(total.ordinal());
    }

    long get(Drop drop) {
        return get(DROPS + drop.ordinal());
    }

    long get(int interfaceIndex, InterfaceCounter counter) {
        return get(word(interfaceIndex, counter));
    }

    private static int word(int interfaceIndex, InterfaceCounter counter) {
        return INTERFACES + interfaceIndex * WORDS_PER_INTERFACE + counter.ordinal();
    }

    private void add(int word, long amount) {
        long address = base + (long) word * Long.BYTES;
        UnsafeApi.putLong(address, UnsafeApi.getLong(address) + amount);
    }

    private long get(int word) {
        return UnsafeApi.getLongVolatile(null, base + (long) word * Long.BYTES);
    }
}
