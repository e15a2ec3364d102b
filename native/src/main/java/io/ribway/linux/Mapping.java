package io.ribway.linux;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.BitSet;

/** Memory outside the heap that starts on a huge-page boundary. A page costs nothing until it is touched. */
public final class Mapping implements AutoCloseable {
    public static final long HUGE_PAGE = 2 << 20;
    private static final int NO_FILE = -1;

    private static final int PROT_NONE = 0;
    private static final int PROT_READ_WRITE = 3;
    private static final int PROT_READ_EXECUTE = 5;
    private static final int MAP_SHARED = 0x01;
    private static final int MAP_FIXED = 0x10;
    private static final int MAP_PRIVATE_ANONYMOUS_NORESERVE = 0x02 | 0x20 | 0x4000;
    private static final int MADV_POPULATE_WRITE = 23;
    private static final int MADV_COLLAPSE = 25;
    private static final int MFD_CLOEXEC = 1;
    private static final int OWNER_READ_WRITE = 0600;
    private static final int SEEK_END = 2;
    private static final int COLLAPSE_ATTEMPTS = 3;
    private static final int MPOL_PREFERRED = 1;

    private final int fd;
    private final long reservation;
    private final MemorySegment segment;
    private boolean closed;

    @SuppressWarnings("restricted")
    private Mapping(int fd, long bytes) {
        if (bytes <= 0) {
            throw new IllegalArgumentException("cannot map " + bytes + " bytes");
        }
        this.fd = fd;
        reservation = Syscall.MMAP.call(0, bytes + HUGE_PAGE, PROT_NONE, MAP_PRIVATE_ANONYMOUS_NORESERVE, NO_FILE, 0);
        long start = roundUp(reservation);
        int flags = fd == NO_FILE ? MAP_PRIVATE_ANONYMOUS_NORESERVE : MAP_SHARED;
        try {
            Syscall.MMAP.call(start, bytes, PROT_READ_WRITE, flags | MAP_FIXED, fd, 0);
        } catch (LinuxException e) {
            Syscall.MUNMAP.call(reservation, bytes + HUGE_PAGE);
            throw e;
        }
        segment = MemorySegment.ofAddress(start).reinterpret(bytes);
    }

    /** Zeroed memory of this process alone. */
    public static Mapping anonymous(long bytes) {
        return new Mapping(NO_FILE, bytes);
    }

    /**
     * Zeroed memory that another process of the same user can open by its {@link #path}. It lasts until the last
     * process closes it or dies.
     *
     * @param name what /proc/PID/maps calls it
     */
    public static Mapping createShared(String name, long bytes) {
        int fd;
        try (Arena arena = Arena.ofConfined()) {
            fd = (int) Syscall.MEMFD_CREATE.call(arena.allocateFrom(name).address(), MFD_CLOEXEC);
        }
        try {
            Syscall.FCHMOD.call(fd, OWNER_READ_WRITE);
            Syscall.FTRUNCATE.call(fd, bytes);
            return new Mapping(fd, bytes);
        } catch (RuntimeException e) {
            Syscall.CLOSE.call(fd);
            throw e;
        }
    }

    /** Maps the whole of a file, for reading and writing. */
    public static Mapping openShared(Path file) throws IOException {
        int fd;
        try {
            fd = Descriptors.open(file, Descriptors.READ_WRITE);
        } catch (LinuxException e) {
            throw new IOException("cannot open " + e.getMessage(), e);
        }
        try {
            return new Mapping(fd, Syscall.LSEEK.call(fd, 0, SEEK_END));
        } catch (LinuxException | IllegalArgumentException e) {
            Syscall.CLOSE.call(fd);
            throw new IOException(file + ": " + e.getMessage(), e);
        }
    }

    /**
     * Backs a part of a mapping with memory now, in huge pages wherever it covers a whole aligned one. The contents
     * stay. This works whatever the system's settings for transparent huge pages are, short of "deny". Every process
     * that shares the memory calls it, since each has page tables of its own; only the first call copies.
     *
     * @return false if the part holds no whole huge page, or the kernel has too few or is older than 6.1
     */
    public static boolean useHugePages(MemorySegment slice) {
        long start = roundUp(slice.address());
        long end = (slice.address() + slice.byteSize()) & -HUGE_PAGE;
        boolean huge = start < end;
        for (long page = start; page < end; page += HUGE_PAGE) {
            huge &= collapse(page);
        }
        long firstPage = slice.address() & -Processes.pageSize();
        Syscall.MADVISE.attempt(firstPage, slice.address() + slice.byteSize() - firstPage, MADV_POPULATE_WRITE);
        return huge;
    }

    /** Makes whole pages inaccessible, so that a stray access to them faults. */
    public static void forbid(MemorySegment pages) {
        if ((pages.address() | pages.byteSize()) % Processes.pageSize() != 0) {
            throw new IllegalArgumentException("not whole pages: " + pages);
        }
        Syscall.MPROTECT.call(pages.address(), pages.byteSize(), PROT_NONE);
    }

    /** Lets whole pages be run, and no longer be written. */
    static void makeExecutable(MemorySegment pages) {
        Syscall.MPROTECT.call(pages.address(), pages.byteSize(), PROT_READ_EXECUTE);
    }

    /** Has the pages that are touched from now on come from a NUMA node, while that has any and the kernel agrees. */
    public void preferNode(int node) {
        BitSet nodes = new BitSet();
        nodes.set(node);
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment mask = arena.allocateFrom(ValueLayout.JAVA_LONG, nodes.toLongArray());
            // The kernel reads one bit less than it is told.
            long bits = mask.byteSize() * Byte.SIZE + 1;
            Syscall.MBIND.attempt(segment.address(), segment.byteSize(), MPOL_PREFERRED, mask.address(), bits);
        }
    }

    /** What another process passes to {@link #openShared}, for as long as this mapping is open. */
    public Path path() {
        if (fd == NO_FILE) {
            throw new IllegalStateException("anonymous memory has no path");
        }
        return Path.of("/proc/" + ProcessHandle.current().pid() + "/fd/" + fd);
    }

    /** The memory. Its scope is global, so nothing stops an access after {@link #close} from crashing the JVM. */
    public MemorySegment segment() {
        return segment;
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        Syscall.MUNMAP.call(reservation, segment.byteSize() + HUGE_PAGE);
        if (fd != NO_FILE) {
            Syscall.CLOSE.call(fd);
        }
    }

    private static boolean collapse(long hugePage) {
        // The kernel collapses only a range that has at least one page.
        Syscall.MADVISE.attempt(hugePage, 1, MADV_POPULATE_WRITE);
        long result = -Errno.EAGAIN;
        for (int attempt = 0; attempt < COLLAPSE_ATTEMPTS && result == -Errno.EAGAIN; attempt++) {
            result = Syscall.MADVISE.attempt(hugePage, HUGE_PAGE, MADV_COLLAPSE);
        }
        return result == 0;
    }

    private static long roundUp(long address) {
        return (address + HUGE_PAGE - 1) & -HUGE_PAGE;
    }
}
