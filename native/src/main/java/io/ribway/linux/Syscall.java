package io.ribway.linux;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;

/**
 * The system calls in use, each with its number on x86-64 and on AArch64. All go through syscall(2), so there is little
 * to link and to warm. A pointer is passed as its address.
 */
public enum Syscall {
    BIND(49, 200),
    BPF(321, 280),
    CAPGET(125, 90),
    CLOSE(3, 57),
    EPOLL_CREATE1(291, 20),
    EPOLL_CTL(233, 21),
    EPOLL_PWAIT(281, 22),
    EXECVE(59, 221),
    FCHMOD(91, 52),
    FTRUNCATE(77, 46),
    FUTEX(202, 98),
    GETEUID(107, 175),
    GETSOCKOPT(55, 209),
    IOCTL(16, 29),
    LSEEK(8, 62),
    MADVISE(28, 233),
    MBIND(237, 235),
    MEMFD_CREATE(319, 279),
    MMAP(9, 222),
    MPROTECT(10, 226),
    MUNMAP(11, 215),
    OPENAT(257, 56),
    PPOLL(271, 73),
    READ(0, 63),
    RECVFROM(45, 207),
    RECVMSG(47, 212),
    SCHED_GETAFFINITY(204, 123),
    SCHED_SETAFFINITY(203, 122),
    SCHED_SETSCHEDULER(144, 119),
    SENDTO(44, 206),
    SETNS(308, 268),
    SETSID(112, 157),
    SETSOCKOPT(54, 208),
    SOCKET(41, 198),
    WRITE(1, 64);

    private static final int MAX_ARGUMENTS = 6;
    private static final FunctionDescriptor SIGNATURE = FunctionDescriptor.of(
            JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG);
    private static final Linker.Option VARIADIC = Linker.Option.firstVariadicArg(1);
    private static final MethodHandle SAVING_ERRNO =
            Libc.function("syscall", SIGNATURE, VARIADIC, Linker.Option.captureCallState("errno"));
    private static final MethodHandle PLAIN = Libc.function("syscall", SIGNATURE, VARIADIC);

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

    /** Makes the call, and throws {@link LinuxException} if it fails. */
    public long call(long... arguments) {
        long result = attempt(arguments);
        if (result < 0) {
            throw new LinuxException(this, (int) -result);
        }
        return result;
    }

    /** Makes the call, and returns its result or minus errno. */
    public long attempt(long... arguments) {
        long[] a = Arrays.copyOf(arguments, MAX_ARGUMENTS);
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment errno = arena.allocate(Linker.Option.captureStateLayout());
            long result = (long) SAVING_ERRNO.invokeExact(errno, number, a[0], a[1], a[2], a[3], a[4], a[5]);
            return result == -1 ? -errno.get(JAVA_INT, 0) : result;
        } catch (Throwable failure) {
            throw new IllegalStateException(failure);
        }
    }

    /**
     * Makes the call without allocating, and returns its result or -1. It does not save errno, because the JDK's way of
     * doing that allocates until the caller is fully compiled; see {@link Errno#latest}.
     */
    public long invoke(long a, long b, long c, long d, long e, long f) {
        try {
            return (long) PLAIN.invokeExact(number, a, b, c, d, e, f);
        } catch (Throwable failure) {
            throw new IllegalStateException(failure);
        }
    }
}
