package io.ribway.fastpath.port.xdp;

import io.ribway.fastpath.port.Frames;
import io.ribway.linux.Syscall;
import io.ribway.linux.xdp.RingMemory;
import java.lang.foreign.Arena;
import java.util.concurrent.atomic.AtomicBoolean;
import org.agrona.UnsafeApi;

/**
 * Runs the code that must not allocate until the JVM has done the allocating for it. The JVM links a call when it is
 * first made, specialises a method handle on its 128th call, and creates a class's strings when a method grows hot.
 */
final class Rehearsal {
    /** More than HotSpot's threshold for its optimising compiler. */
    private static final int ROUNDS = 20_000;

    private static final int NO_SOCKET = -1;
    private static final AtomicBoolean DONE = new AtomicBoolean();

    private Rehearsal() {}

    static void run(XdpPort port) {
        if (DONE.getAndSet(true)) {
            return;
        }
        Doorbell doorbell = new Doorbell(Syscall.SENDTO, NO_SOCKET);
        try (Arena arena = Arena.ofConfined()) {
            long memory = arena.allocate(Long.BYTES, Long.BYTES).address();
            SharedRing ring = SharedRing.toKernel(new RingMemory(memory, memory, memory, memory));
            Frames frames = new Frames();
            for (int round = 0; round < ROUNDS; round++) {
                UnsafeApi.putLong(memory, UnsafeApi.getLong(memory));
                UnsafeApi.putInt(memory, UnsafeApi.getInt(memory));
                ring.advance(ring.pending());
                frames.count = 0;
                frames.add(0, 0, 0);
                doorbell.ring();
                doorbell.isDue();
                port.missed();
                port.linkUp();
            }
        }
    }
}
