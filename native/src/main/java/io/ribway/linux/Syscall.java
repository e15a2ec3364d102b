package io.ribway.linux;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.Locale;

/**
 * The system calls in use, each with its number on x86-64 and on AArch64. All go through syscall(2), so there is one
 * method handle to link and to warm. A pointer is passed as its address.
 */
public enum Syscall {
    BIND(49, 200),
    BPF(321, 280),
    CAPGET(125, 90),
    CLOSE(3, 57),
    FCHMOD(91, 52),
    FTRUNCATE(77, 46),
    GETEUID(107, 175),
    GETSOCKOPT(55, 209),
    IOCTL(16, 29),
    LSEEK(8, 62),
    MADVISE(28, 233),
    MEMFD_CREATE(319, 279),
    MMAP(9, 222),
    MPROTECT(10, 226),
    MUNMAP(11, 215),
    OPENAT(257, 56),
    RECVFROM(45, 207),
    SCHED_GETAFFINITY(204, 123),
    SCHED_SETAFFINITY(203, 122),
    SENDTO(44, 206),
    SETSID(112, 157),
    SETSOCKOPT(54, 208),
    SOCKET(41, 198);

    private static final int MAX_ARGUMENTS = 6;
    private static final MethodHandle SYSCALL = link();

    private final long number;

    Syscall(int amd64, int aarch64) {
        String architecture = System.getProperty("os.arch");
        number = switch (architecture) {
            case "amd64" -> amd64;
            case "aarch64" -> aarch64;
            default ->
                throw new UnsupportedOperationException("Ribway runs on x86-64 and AArch64, not " + architecture);
        };
    }

    /** Room for {@link #invoke} to save errno in. One thread uses it at a time. */
    public static MemorySegment errnoBuffer(Arena arena) {
        return arena.allocate(Linker.Option.captureStateLayout());
    }

    /** Makes the call, and throws {@link LinuxException} if it fails. */
    public long call(long... arguments) {
        long result = attempt(arguments);
        if (result < 0) {
            throw new LinuxException(name().toLowerCase(Locale.ROOT), (int) -result);
        }
        return result;
    }

    /** Makes the call, and returns its result or minus errno. */
    public long attempt(long... arguments) {
        long[] all = Arrays.copyOf(arguments, MAX_ARGUMENTS);
        try (Arena arena = Arena.ofConfined()) {
            return invoke(errnoBuffer(arena), all[0], all[1], all[2], all[3], all[4], all[5]);
        }
    }

    /** Like {@link #attempt}, but allocates nothing once warm. */
    public long invoke(MemorySegment errno, long a, long b, long c, long d, long e, long f) {
        try {
            long result = (long) SYSCALL.invokeExact(errno, number, a, b, c, d, e, f);
            return result == -1 ? -errno.get(JAVA_INT, 0) : result;
        } catch (Throwable failure) {
            throw new IllegalStateException(failure);
        }
    }

    @SuppressWarnings("restricted")
    private static MethodHandle link() {
        Linker linker = Linker.nativeLinker();
        return linker.downcallHandle(
                linker.defaultLookup().findOrThrow("syscall"),
                FunctionDescriptor.of(
                        JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG),
                Linker.Option.firstVariadicArg(1),
                Linker.Option.captureCallState("errno"));
    }
}
