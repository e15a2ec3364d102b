package io.ribway.dpdk;

import io.ribway.linux.Errno;
import java.lang.foreign.Arena;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A pool of packet buffers that all threads share.
 *
 * @param frameBytes the longest frame that a buffer holds
 */
public record Mempool(long address, int buffers, int frameBytes, int numaNode) {
    private static final int ANY_NODE = -1;
    private static final AtomicInteger SERIAL = new AtomicInteger();

    /** Takes the memory from {@code numaNode} if that has enough, and else from any. */
    public static Mempool create(int buffers, int frameBytes, int numaNode) throws DpdkException {
        try (Arena arena = Arena.ofConfined()) {
            long name = arena.allocateFrom("ribway-" + SERIAL.getAndIncrement()).address();
            long address = Shim.call("pool_create", name, buffers, frameBytes, numaNode);
            if (address < 0 && numaNode != ANY_NODE) {
                address = Shim.call("pool_create", name, buffers, frameBytes, ANY_NODE);
            }
            if (address == -Errno.ENOMEM || address == -Errno.ENOBUFS) {
                throw new DpdkException(("DPDK has no memory for %d buffers of %d bytes. Reserve more huge pages"
                                + " (sudo sysctl vm.nr_hugepages=PAGES), or do without: --eal '--no-huge -m MEGABYTES'")
                        .formatted(buffers, frameBytes));
            }
            return new Mempool(Shim.check(address, "cannot create a pool"), buffers, frameBytes, numaNode);
        }
    }

    /** Whether it suits a device with such frames on that node, which may be none in particular. */
    public boolean suits(int longestFrame, int deviceNode) {
        return frameBytes >= longestFrame && (deviceNode == numaNode || deviceNode == ANY_NODE);
    }

    /** How many buffers are free, those in the threads' caches included. */
    public long available() {
        return Shim.call("pool_available", address);
    }

    /** No device and no thread may still hold one of its buffers. */
    public void free() {
        Shim.call("pool_free", address);
    }
}
