package io.ribway.linux.xdp;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ribway.linux.LinuxException;
import io.ribway.linux.Syscall;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.LongStream;

/**
 * An XDP program that hands each frame to the socket of the queue that received it. It is attached by a BPF link, which
 * ends with the process. The offsets are those of {@code union bpf_attr} in linux/bpf.h.
 */
public final class RedirectProgram implements AutoCloseable {
    private static final int MAP_CREATE = 0;
    private static final int MAP_UPDATE_ELEM = 2;
    private static final int PROG_LOAD = 5;
    private static final int LINK_CREATE = 28;
    private static final int MAP_TYPE_XSKMAP = 17;
    private static final int PROG_TYPE_XDP = 6;
    private static final int ATTACH_TYPE_XDP = 37;
    private static final int XDP_HAS_FRAGS = 1 << 5;
    private static final int XDP_FLAGS_SKB_MODE = 2;
    private static final int XDP_FLAGS_DRV_MODE = 4;

    private static final int RX_QUEUE_INDEX = 16;
    private static final int XDP_DROP = 1;
    private static final int REDIRECT_MAP = 51;

    private static final int ATTRIBUTE_BYTES = 72;
    private static final String NAME = "ribway";
    private static final int DETACHED = -1;

    private final int map;
    private final int program;
    private int link = DETACHED;

    /**
     * Loads a program for a device with so many receive queues.
     *
     * @param chained whether it takes frames that lie in several buffers
     * @param prelude code that sees each frame first. Unless it exits, it leaves register 1 as it was.
     */
    public RedirectProgram(int queues, boolean chained, long... prelude) {
        map = createMap(queues);
        try {
            program = load(map, chained ? XDP_HAS_FRAGS : 0, prelude);
        } catch (LinuxException e) {
            Syscall.CLOSE.call(map);
            throw e;
        }
    }

    /**
     * Starts taking a device's frames. Those of a queue that has no socket are dropped.
     *
     * @param inDriver native mode, in the device's driver, rather than generic mode, which any device has
     */
    public void attach(int deviceIndex, boolean inDriver) {
        try (Arena arena = Arena.ofConfined()) {
            int mode = inDriver ? XDP_FLAGS_DRV_MODE : XDP_FLAGS_SKB_MODE;
            link = bpf(LINK_CREATE, arena.allocateFrom(JAVA_INT, program, deviceIndex, ATTACH_TYPE_XDP, mode));
        }
    }

    public void redirect(int queue, XdpSocket socket) {
        try (Arena arena = Arena.ofConfined()) {
            long key = arena.allocateFrom(JAVA_INT, queue).address();
            long value = arena.allocateFrom(JAVA_INT, socket.fd()).address();
            bpf(MAP_UPDATE_ELEM, arena.allocateFrom(JAVA_LONG, map, key, value, 0));
        }
    }

    @Override
    public void close() {
        if (link != DETACHED) {
            Syscall.CLOSE.call(link);
        }
        Syscall.CLOSE.call(program);
        Syscall.CLOSE.call(map);
    }

    private static int createMap(int queues) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment attributes = arena.allocate(ATTRIBUTE_BYTES, Long.BYTES);
            attributes.set(JAVA_INT, 0, MAP_TYPE_XSKMAP);
            attributes.set(JAVA_INT, 4, Integer.BYTES);
            attributes.set(JAVA_INT, 8, Integer.BYTES);
            attributes.set(JAVA_INT, 12, queues);
            attributes.setString(28, NAME);
            return bpf(MAP_CREATE, attributes);
        }
    }

    /** In C: {@code return bpf_redirect_map(&map, context->rx_queue_index, XDP_DROP);}. */
    private static int load(int map, int flags, long[] prelude) {
        LongStream redirect = LongStream.of(
                Bpf.load(Bpf.Size.WORD, 2, 1, RX_QUEUE_INDEX),
                Bpf.loadMap(1, map),
                0,
                Bpf.set(3, XDP_DROP),
                Bpf.call(REDIRECT_MAP),
                Bpf.exit());
        long[] code = LongStream.concat(LongStream.of(prelude), redirect).toArray();
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment attributes = arena.allocate(ATTRIBUTE_BYTES, Long.BYTES);
            attributes.set(JAVA_INT, 0, PROG_TYPE_XDP);
            attributes.set(JAVA_INT, 4, code.length);
            attributes.set(JAVA_LONG, 8, arena.allocateFrom(JAVA_LONG, code).address());
            attributes.set(JAVA_LONG, 16, arena.allocateFrom("Apache-2.0").address());
            attributes.set(JAVA_INT, 44, flags);
            attributes.setString(48, NAME);
            attributes.set(JAVA_INT, 68, ATTACH_TYPE_XDP);
            return bpf(PROG_LOAD, attributes);
        }
    }

    private static int bpf(int command, MemorySegment attributes) {
        return (int) Syscall.BPF.call(command, attributes.address(), attributes.byteSize());
    }
}
