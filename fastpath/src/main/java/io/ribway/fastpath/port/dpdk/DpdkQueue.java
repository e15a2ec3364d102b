package io.ribway.fastpath.port.dpdk;

import io.ribway.dpdk.ShimCalls;
import io.ribway.fastpath.port.BufferPool;
import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.port.PortQueue;

/** One worker's receive queue and send queue on a device. A burst takes one call into the shim. */
final class DpdkQueue implements PortQueue {
    private static final int LIMIT = Math.min(Frames.CAPACITY, ShimCalls.BURST_FRAMES);

    private final DpdkPool pool;
    private final Burst burst;
    private final int port;
    private final int queue;

    DpdkQueue(DpdkPool pool, int port, int queue) {
        this.pool = pool;
        this.port = port;
        this.queue = queue;
        burst = pool.burst();
    }

    @Override
    public BufferPool pool() {
        return pool;
    }

    @Override
    public void receive(Frames frames) {
        int count = ShimCalls.receive(burst.base(), port, queue, LIMIT, frames.prefetchTable);
        frames.count = count;
        if (count > 0) {
            burst.copyTo(frames, count);
        }
    }

    @Override
    public int send(Frames frames) {
        burst.copyFrom(frames);
        return ShimCalls.send(burst.base(), port, queue, frames.count);
    }
}
