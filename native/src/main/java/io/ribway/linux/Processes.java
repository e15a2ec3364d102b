package io.ribway.linux;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;

/** What Linux knows about this process and Java does not tell. */
public final class Processes {
    private static final int TCGETS = 0x5401;
    private static final int TERMIOS_BYTES = 64;
    private static final MethodHandle GETPAGESIZE =
            Libc.function("getpagesize", FunctionDescriptor.of(ValueLayout.JAVA_INT));

    private Processes() {}

    /**
     * Leaves the terminal's session, so that Ctrl-C and a hang-up no longer reach this process.
     *
     * @throws LinuxException if this process leads a process group, as one that a shell starts does
     */
    public static void startOwnSession() {
        Syscall.SETSID.call();
    }

    public static boolean isRoot() {
        return Syscall.GETEUID.call() == 0;
    }

    public static boolean isTerminal(int fd) {
        try (Arena arena = Arena.ofConfined()) {
            return Syscall.IOCTL.attempt(
                            fd, TCGETS, arena.allocate(TERMIOS_BYTES).address())
                    == 0;
        }
    }

    /** The size of an ordinary page, in bytes. */
    public static int pageSize() {
        try {
            return (int) GETPAGESIZE.invokeExact();
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }
}
