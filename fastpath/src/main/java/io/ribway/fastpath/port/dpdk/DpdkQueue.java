package io.ribway.fastpath.port.dpdk;

import io.ribway.dpdk.ShimCalls;
import io.ribway.fastpath.port.BufferPool;
import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.port.Picks;
import io.ribway.fastpath.port.PortQueue;
import io.ribway.linux.Alarm;

/** One worker's receive queue and send queue on a device. A burst takes one call into the shim. */
final class DpdkQueue implements PortQueue {
    private final DpdkPool pool;
    private final int port;
    private final int queue;
    private volatile Alarm alarm = Alarm.UNHEARD;

    DpdkQueue(DpdkPool pool, int port, int queue) {
        this.pool = pool;
        this.port = port;
        this.queue = queue;
    }

    @Override
    public BufferPool pool() {
        return pool;
    }

    @Override
    public void receive(Frames frames) {
        frames.count = ShimCalls.receive(frames.base(), port, queue, Frames.CAPACITY);
        frames.reshaped = 0;
    }

    @Override
    public int send(Frames frames) {
        return reported(ShimCalls.send(frames.base(), port, queue, frames.count));
    }

    @Override
    public int send(Frames burst, Picks picks) {
        return reported(ShimCalls.sendPicked(burst.base(), picks.base, port, queue, picks.count, burst.reshaped));
    }

    /** Any thread may call this. */
    void reportRefusalsTo(Alarm listener) {
        alarm = listener;
    }

    private int reported(int sent) {
        if (sent == 0) {
            alarm.raise();
        }
        return sent;
    }
}
