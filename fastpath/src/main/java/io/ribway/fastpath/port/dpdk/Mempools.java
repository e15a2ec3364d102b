package io.ribway.fastpath.port.dpdk;

import io.ribway.dpdk.DpdkException;
import io.ribway.dpdk.Mempool;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntSupplier;

/**
 * The ports' mempools. Ports share one where they can, which takes less memory and fewer cache lines. A mempool
 * outlives its ports, because its buffers may still wait in other ports' send queues; later ports take it over. The
 * supervisor changes the set, and workers read it.
 */
final class Mempools implements AutoCloseable {
    /** So many of a mempool's buffers are for one port to keep. */
    record Claim(Mempool mempool, int buffers) {}

    private final int commonBuffers;
    private final Map<Mempool, Integer> unclaimed = new LinkedHashMap<>();
    private volatile Mempool[] all = new Mempool[0];

    /** Each mempool has {@code commonBuffers} that no port may claim. */
    Mempools(int commonBuffers) {
        this.commonBuffers = commonBuffers;
    }

    /** Not to be changed. */
    Mempool[] all() {
        return all;
    }

    /** A mempool that has to be made also gets the {@code expected} buffers of other ports, if memory allows. */
    Claim claim(int buffers, int frameBytes, int numaNode, IntSupplier expected) throws DpdkException {
        for (Map.Entry<Mempool, Integer> room : unclaimed.entrySet()) {
            Mempool mempool = room.getKey();
            if (room.getValue() >= buffers && mempool.suits(frameBytes, numaNode)) {
                room.setValue(room.getValue() - buffers);
                return new Claim(mempool, buffers);
            }
        }
        Mempool created = create(commonBuffers + buffers, expected.getAsInt(), frameBytes, numaNode);
        unclaimed.put(created, created.buffers() - commonBuffers - buffers);
        all = unclaimed.keySet().toArray(Mempool[]::new);
        return new Claim(created, buffers);
    }

    void release(Claim claim) {
        unclaimed.merge(claim.mempool(), claim.buffers(), Integer::sum);
    }

    @Override
    public void close() {
        unclaimed.keySet().forEach(Mempool::free);
        unclaimed.clear();
        all = new Mempool[0];
    }

    private static Mempool create(int needed, int wished, int frameBytes, int numaNode) throws DpdkException {
        try {
            return Mempool.create(needed + wished, frameBytes, numaNode);
        } catch (DpdkException e) {
            if (wished == 0) {
                throw e;
            }
            return Mempool.create(needed, frameBytes, numaNode);
        }
    }
}
