package io.ribway.fib.memory;

/** The writer's view of the threads that read the FIB. Only the writer calls it. */
public interface Readers {
    /** For a FIB that only its writer reads. */
    Readers NONE = new Readers() {
        @Override
        public long beginEpoch() {
            return 0;
        }

        @Override
        public boolean haveReached(long epoch) {
            return true;
        }

        @Override
        public void await(long epoch) {}
    };

    /** Starts a new epoch and returns it. A reader that reaches it sees every store made before this call. */
    long beginEpoch();

    /** Whether every reader has been between two lookups since {@code epoch} began. */
    boolean haveReached(long epoch);

    /** Returns once {@link #haveReached} holds. */
    void await(long epoch);
}
