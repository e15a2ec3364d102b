package io.ribway.fastpath.port.dpdk;

import io.ribway.dpdk.Mempool;
import io.ribway.dpdk.ShimCalls;
import io.ribway.fastpath.port.BufferPool;
import io.ribway.fastpath.port.Frames;

/**
 * One worker's view of all the driver's mempools. A buffer is the address of an mbuf, which knows its own mempool and
 * can leave by any DPDK port.
 */
final class DpdkPool implements BufferPool {
    private final Mempools mempools;
    private final Frames fresh = new Frames();

    DpdkPool(Mempools mempools) {
        this.mempools = mempools;
    }

    @Override
    public boolean allocate(Frames frames, int length) {
        for (Mempool mempool : mempools.all()) {
            if (length <= mempool.frameBytes() && ShimCalls.allocate(fresh.base(), mempool.address())) {
                frames.add(fresh.buffer(0), fresh.address(0), length);
                return true;
            }
        }
        return false;
    }

    @Override
    public void free(long buffer) {
        ShimCalls.free(buffer);
    }
}
