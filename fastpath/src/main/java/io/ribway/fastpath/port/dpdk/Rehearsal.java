package io.ribway.fastpath.port.dpdk;

import io.ribway.dpdk.ShimCalls;
import io.ribway.fastpath.port.Frames;
import io.ribway.linux.Alarm;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Makes the calls that must not allocate until the JVM has done the allocating for them: it links a call when it is
 * first made, specialises a method handle on its 128th call, and creates a class's strings when a method grows hot. No
 * frame is received or sent.
 */
final class Rehearsal {
    private static final int HANDLE_ROUNDS = 200;

    /** More than HotSpot's threshold for its optimising compiler. */
    private static final int HOT_ROUNDS = 20_000;

    private static final AtomicBoolean DONE = new AtomicBoolean();

    private Rehearsal() {}

    /** No worker knows the port yet. */
    static void run(Mempools mempools, int port) {
        if (DONE.getAndSet(true)) {
            return;
        }
        // A real device may take long over these.
        for (int round = 0; round < HANDLE_ROUNDS; round++) {
            ShimCalls.link(port);
            ShimCalls.missed(port);
            ShimCalls.isBroken(port);
        }
        DpdkPool pool = new DpdkPool(mempools);
        Frames frames = new Frames();
        for (int round = 0; round < HOT_ROUNDS; round++) {
            ShimCalls.receive(frames.base(), port, 0, 0);
            ShimCalls.send(frames.base(), port, 0, 0);
            ShimCalls.sendPicked(frames.base(), frames.base(), port, 0, 0, 0);
            Alarm.UNHEARD.raise();
            frames.count = 0;
            if (pool.allocate(frames, 0)) {
                pool.free(frames.buffer(0));
            }
        }
    }
}
