package io.ribway.fastpath.port.dpdk;

import io.ribway.dpdk.DpdkException;
import io.ribway.dpdk.Mempool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A mempool for each port. One outlives its port, because its buffers may still wait in other ports' send queues; a
 * later port takes it over. The supervisor changes the set, and workers read it.
 */
final class Mempools implements AutoCloseable {
    private final List<Mempool> spare = new ArrayList<>();
    private volatile Mempool[] all = new Mempool[0];

    /** Not to be changed. */
    Mempool[] all() {
        return all;
    }

    Mempool acquire(int buffers, int frameBytes, int numaNode) throws DpdkException {
        for (Mempool mempool : spare) {
            if (mempool.buffers() >= buffers && mempool.frameBytes() >= frameBytes && mempool.numaNode() == numaNode) {
                spare.remove(mempool);
                return mempool;
            }
        }
        Mempool created = Mempool.create(buffers, frameBytes, numaNode);
        all = Stream.concat(Arrays.stream(all), Stream.of(created)).toArray(Mempool[]::new);
        return created;
    }

    void release(Mempool mempool) {
        spare.add(mempool);
    }

    @Override
    public void close() {
        Arrays.stream(all).forEach(Mempool::free);
        all = new Mempool[0];
        spare.clear();
    }
}
