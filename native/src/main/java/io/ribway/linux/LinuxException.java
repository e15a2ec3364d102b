package io.ribway.linux;

import java.util.Locale;

/** A system call failed. */
public final class LinuxException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String call;
    private final int errno;

    public LinuxException(String call, int errno) {
        super(call + ": " + Errno.text(errno));
        this.call = call;
        this.errno = errno;
    }

    public LinuxException(Syscall call, int errno) {
        this(call.name().toLowerCase(Locale.ROOT), errno);
    }

    public String call() {
        return call;
    }

    /** One of the numbers in {@link Errno}, or another from errno(3). */
    public int errno() {
        return errno;
    }
}
