package io.ribway.linux.xdp;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.util.Objects.requireNonNull;

import io.ribway.linux.Errno;
import io.ribway.linux.LinuxException;
import io.ribway.linux.Mapping;
import io.ribway.linux.Processes;
import io.ribway.linux.Syscall;
import io.ribway.linux.net.Socket;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** An AF_XDP socket on one queue of a device, with its four rings. The structures are those of linux/if_xdp.h. */
public final class XdpSocket implements AutoCloseable {
    /** The entries in each ring. */
    public static final int RING_SIZE = 2048;

    /** What the kernel leaves free in a buffer before a received frame. */
    public static final int HEADROOM = 256;

    static final int SOL_XDP = 283;

    private static final int AF_XDP = 44;
    private static final int XDP_MMAP_OFFSETS = 1;
    private static final int XDP_UMEM_REG = 4;
    private static final int XDP_OPTIONS = 8;
    private static final int XDP_MAX_TX_SKB_BUDGET = 9;
    private static final int XDP_OPTIONS_ZEROCOPY = 1;
    private static final int XDP_COPY = 1 << 1;
    private static final int XDP_USE_NEED_WAKEUP = 1 << 3;
    private static final int XDP_USE_SG = 1 << 4;

    /** Buffers are aligned all the same. The flag makes the kernel reuse one record of a frame, which stays cached. */
    private static final int UNALIGNED_CHUNKS = 1;

    private static final int NO_DEVICE = 0;
    private static final int PROT_READ_WRITE = 3;
    private static final int MAP_SHARED_POPULATE = 0x1 | 0x8000;

    private static final long RELEASE_WAIT_NS = TimeUnit.SECONDS.toNanos(2);
    private static final long RELEASE_POLL_NS = TimeUnit.MILLISECONDS.toNanos(2);

    /** The rings, in the order of {@code struct xdp_mmap_offsets}. */
    public enum Ring {
        RECEIVE(2, 0, 16),
        SEND(3, 0x8000_0000L, 16),
        FILL(5, 0x1_0000_0000L, 8),
        COMPLETION(6, 0x1_8000_0000L, 8);

        private final int option;
        private final long mapOffset;
        private final int entryBytes;

        Ring(int option, long mapOffset, int entryBytes) {
            this.option = option;
            this.mapOffset = mapOffset;
            this.entryBytes = entryBytes;
        }
    }

    /** How frames get between a device and the buffers. */
    public enum Mode {
        /** The device reaches the buffers itself, if its driver can. If not, the kernel copies. */
        TRY_ZERO_COPY(0),
        COPY(XDP_COPY),
        /** The kernel copies, and a frame may take several buffers. */
        COPY_CHAINS(XDP_COPY | XDP_USE_SG);

        private final int flags;

        Mode(int flags) {
            this.flags = flags;
        }
    }

    private record Region(long address, long bytes) {}

    private final Socket socket = Socket.open(AF_XDP);
    private final List<Region> regions = new ArrayList<>();
    private final Map<Ring, RingMemory> rings = new EnumMap<>(Ring.class);

    private XdpSocket() {}

    /** Whether the kernel knows {@link Mode#COPY_CHAINS}. It checks a binding's flags before it seeks the device. */
    public static boolean canChain() {
        try (Socket probe = Socket.open(AF_XDP);
                Arena arena = Arena.ofConfined()) {
            MemorySegment address = address(arena, NO_DEVICE, 0, Mode.COPY_CHAINS.flags);
            return Syscall.BIND.attempt(probe.fd(), address.address(), address.byteSize()) != -Errno.EINVAL;
        }
    }

    /** Opens a socket whose frames lie in {@code buffers}. The kernel pins them; several sockets may share them. */
    public static XdpSocket open(MemorySegment buffers, int bufferBytes, int device, int queue, Mode mode) {
        XdpSocket opened = new XdpSocket();
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment area =
                    arena.allocateFrom(JAVA_LONG, buffers.address(), buffers.byteSize(), bufferBytes, UNALIGNED_CHUNKS);
            opened.socket.setOption(SOL_XDP, XDP_UMEM_REG, area);
            opened.mapRings(arena);
            opened.liftSendBudget(arena);
            opened.bind(arena, device, queue, XDP_USE_NEED_WAKEUP | mode.flags);
            return opened;
        } catch (LinuxException e) {
            opened.close();
            throw e;
        }
    }

    /**
     * Waits until a queue's driver has let go of a closed socket's buffers. The kernel sees to that in the background,
     * and tells only by accepting another socket there.
     */
    public static void awaitRelease(int device, int queue) {
        int page = Processes.pageSize();
        try (Mapping scratch = Mapping.anonymous(page)) {
            open(scratch.segment(), page, device, queue, Mode.COPY).close();
        }
    }

    public int fd() {
        return socket.fd();
    }

    public RingMemory ring(Ring ring) {
        return requireNonNull(rings.get(ring));
    }

    public boolean isZeroCopy() {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment options = socket.getOption(arena, SOL_XDP, XDP_OPTIONS, Integer.BYTES);
            return (options.get(JAVA_INT, 0) & XDP_OPTIONS_ZEROCOPY) != 0;
        }
    }

    @Override
    public void close() {
        for (Region region : regions) {
            Syscall.MUNMAP.call(region.address(), region.bytes());
        }
        socket.close();
    }

    private void mapRings(Arena arena) {
        int fields = 4;
        long[] offsets = socket.getOption(arena, SOL_XDP, XDP_MMAP_OFFSETS, Ring.values().length * fields * Long.BYTES)
                .toArray(JAVA_LONG);
        for (Ring ring : Ring.values()) {
            socket.setOption(SOL_XDP, ring.option, arena.allocateFrom(JAVA_INT, RING_SIZE));
            int at = ring.ordinal() * fields;
            long bytes = offsets[at + 2] + (long) RING_SIZE * ring.entryBytes;
            long base = Syscall.MMAP.call(0, bytes, PROT_READ_WRITE, MAP_SHARED_POPULATE, fd(), ring.mapOffset);
            regions.add(new Region(base, bytes));
            rings.put(
                    ring,
                    new RingMemory(
                            base + offsets[at],
                            base + offsets[at + 1],
                            base + offsets[at + 2],
                            base + offsets[at + 3]));
        }
    }

    /** In copy mode a system call sends only 32 frames. A kernel before Linux 6.17 refuses to change that. */
    private void liftSendBudget(Arena arena) {
        MemorySegment budget = arena.allocateFrom(JAVA_INT, RING_SIZE);
        Syscall.SETSOCKOPT.attempt(fd(), SOL_XDP, XDP_MAX_TX_SKB_BUDGET, budget.address(), budget.byteSize());
    }

    private static MemorySegment address(Arena arena, int device, int queue, int flags) {
        return arena.allocateFrom(JAVA_INT, AF_XDP | flags << Short.SIZE, device, queue, 0);
    }

    /** A queue stays busy for a moment after its last socket was closed. */
    private void bind(Arena arena, int device, int queue, int flags) {
        MemorySegment address = address(arena, device, queue, flags);
        long startNs = System.nanoTime();
        long result;
        while ((result = Syscall.BIND.attempt(fd(), address.address(), address.byteSize())) == -Errno.EBUSY
                && System.nanoTime() - startNs < RELEASE_WAIT_NS) {
            LockSupport.parkNanos(RELEASE_POLL_NS);
        }
        if (result < 0) {
            throw new LinuxException(Syscall.BIND, (int) -result);
        }
    }
}
