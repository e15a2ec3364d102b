package io.ribway.fib.table;

/**
 * The room for one family's tables.
 *
 * @param tables how many tables there are; they are numbered from 0
 * @param prefixes how many prefixes they hold between them, of whatever lengths
 */
public record TableCapacity(int tables, int prefixes) {
    public static final int MAX_TABLES = 64;

    /** As many as keep every node within the reach of an {@link Entry}. */
    public static final int MAX_PREFIXES = 1 << 26;

    public TableCapacity {
        if (tables < 1 || tables > MAX_TABLES) {
            throw new IllegalArgumentException("a family has 1 to " + MAX_TABLES + " tables, not " + tables);
        }
        if (prefixes < 1 || prefixes > MAX_PREFIXES) {
            throw new IllegalArgumentException(
                    "a family has room for 1 to " + MAX_PREFIXES + " prefixes, not " + prefixes);
        }
    }
}
