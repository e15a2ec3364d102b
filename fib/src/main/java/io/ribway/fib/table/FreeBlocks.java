package io.ribway.fib.table;

import java.util.Arrays;

/**
 * A set of block numbers that finds its lowest quickly: a bit for each block, and above those a bit for each word that
 * is not zero. {@link java.util.BitSet} would scan the whole set each time its highest bit is cleared.
 */
final class FreeBlocks {
    private long[] words = new long[Long.SIZE];
    private long[] summary = new long[1];

    /** No word of the summary below this one has a bit set. */
    private int searchFrom;

    private int count;

    int count() {
        return count;
    }

    /** Adds a block that is not in the set. */
    void add(int block) {
        int word = block / Long.SIZE;
        int group = word / Long.SIZE;
        if (group >= summary.length) {
            summary = Arrays.copyOf(summary, 2 * group);
            words = Arrays.copyOf(words, summary.length * Long.SIZE);
        }
        words[word] |= 1L << block;
        summary[group] |= 1L << word;
        searchFrom = count == 0 ? group : Math.min(searchFrom, group);
        count++;
    }

    /** Removes a block, and returns whether it was there. */
    boolean remove(int block) {
        int word = block / Long.SIZE;
        if (word >= words.length || (words[word] & (1L << block)) == 0) {
            return false;
        }
        words[word] &= ~(1L << block);
        if (words[word] == 0) {
            summary[word / Long.SIZE] &= ~(1L << word);
        }
        count--;
        return true;
    }

    /** Takes the lowest block from a set that is not empty. */
    int removeLowest() {
        while (summary[searchFrom] == 0) {
            searchFrom++;
        }
        int word = searchFrom * Long.SIZE + Long.numberOfTrailingZeros(summary[searchFrom]);
        int block = word * Long.SIZE + Long.numberOfTrailingZeros(words[word]);
        remove(block);
        return block;
    }
}
