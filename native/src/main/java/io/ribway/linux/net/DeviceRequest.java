package io.ribway.linux.net;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ribway.linux.Errno;
import io.ribway.linux.LinuxException;
import io.ribway.linux.Syscall;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * A {@code struct ifreq} for the ioctls of netdevice(7): 16 bytes of name, then the value. The kernel finds a device by
 * name, but names change and are used again, so each request first gets the name from the device's index. One thread
 * uses an instance.
 */
final class DeviceRequest {
    static final int BYTES = 40;
    static final int VALUE = 16;

    /** Its value is the address of an ethtool request. */
    static final int SIOCETHTOOL = 0x8946;

    private static final int SIOCGIFNAME = 0x8910;

    private final int socket;
    private final int index;
    private final MemorySegment request = Arena.ofAuto().allocate(BYTES, Long.BYTES);
    private boolean gone;

    DeviceRequest(Socket socket, int index) {
        this.socket = socket.fd();
        this.index = index;
    }

    /** Makes a request without allocating, and returns whether it succeeded. */
    boolean attempt(int command, long value) {
        return prepare(value) && ioctl(command);
    }

    /** Makes a request and returns its {@link #answer}, or throws {@link LinuxException}. */
    long require(int command, long value) {
        long result = prepare(value) ? Syscall.IOCTL.attempt(socket, command, request.address()) : -Errno.ENODEV;
        if (result < 0) {
            throw new LinuxException(Syscall.IOCTL, (int) -result);
        }
        return answer();
    }

    /** The first 8 bytes of the last answer. */
    long answer() {
        return request.get(JAVA_LONG, VALUE);
    }

    private boolean prepare(long value) {
        request.set(JAVA_LONG, VALUE, index);
        gone = gone || !ioctl(SIOCGIFNAME);
        request.set(JAVA_LONG, VALUE, value);
        return !gone;
    }

    private boolean ioctl(int command) {
        return Syscall.IOCTL.invoke(socket, command, request.address(), 0, 0, 0) >= 0;
    }
}
