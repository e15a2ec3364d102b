package io.ribway.fib.memory;

/** Readers that stay inside their lookup until a test moves them on, or the writer waits for them. */
public final class StalledReaders implements Readers {
    private long current;
    private long reached;
    private int waits;

    public void moveOn() {
        reached = current;
    }

    /** How often the writer has waited. */
    public int waits() {
        return waits;
    }

    @Override
    public long beginEpoch() {
        return ++current;
    }

    @Override
    public boolean haveReached(long epoch) {
        return reached >= epoch;
    }

    @Override
    public void await(long epoch) {
        waits++;
        reached = Math.max(reached, epoch);
    }
}
