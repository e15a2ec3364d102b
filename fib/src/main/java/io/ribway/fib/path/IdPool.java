package io.ribway.fib.path;

import io.ribway.fib.memory.FibFullException;
import io.ribway.fib.memory.Reclaimer;
import java.util.BitSet;
import java.util.function.IntConsumer;

/** Hands out the numbers of fixed-size records, and takes them back once no reader can hold them. */
final class IdPool {
    private final String what;
    private final int first;
    private final int limit;
    private final Reclaimer reclaimer;
    private final BitSet taken = new BitSet();
    private final IntConsumer release = this::release;
    private int lowestFree;
    private int inUse;

    IdPool(String what, int first, int limit, Reclaimer reclaimer) {
        this.what = what;
        this.first = first;
        this.limit = limit;
        this.reclaimer = reclaimer;
        lowestFree = first;
    }

    /** The lowest free number, which keeps the memory in use compact. */
    int take() {
        if (inUse == limit - first) {
            throw new FibFullException("all " + inUse + " " + what + " are in use");
        }
        if (taken.nextClearBit(lowestFree) >= limit) {
            reclaimer.drain();
        }
        int id = taken.nextClearBit(lowestFree);
        taken.set(id);
        lowestFree = id + 1;
        inUse++;
        return id;
    }

    void retire(int id) {
        inUse--;
        reclaimer.retire(release, id);
    }

    int inUse() {
        return inUse;
    }

    private void release(int id) {
        taken.clear(id);
        lowestFree = Math.min(lowestFree, id);
    }
}
