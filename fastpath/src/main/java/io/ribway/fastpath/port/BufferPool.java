package io.ribway.fastpath.port;

/** One worker's packet buffers for one kind of port. Only that worker calls it; no call allocates or blocks. */
public interface BufferPool {
    /**
     * Appends a frame of {@code length} bytes, contents undefined, to {@code frames}.
     *
     * @return false if no buffer is free, or none is that large
     */
    boolean allocate(Frames frames, int length);

    /** Takes back a buffer that came from {@link #allocate} or from a queue of this pool. */
    void free(long buffer);
}
