package io.ribway.linux.xdp;

import io.ribway.linux.Syscall;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** Reads an AF_XDP socket's counters without allocating. One thread uses an instance. */
public final class XdpStatistics {
    private static final int XDP_STATISTICS = 7;
    private static final int BYTES = 48;
    private static final int RX_DROPPED = 0;
    private static final int RX_RING_FULL = 24;

    private final int fd;
    private final MemorySegment counters = Arena.ofAuto().allocate(BYTES, Long.BYTES);
    private final MemorySegment length = Arena.ofAuto().allocateFrom(ValueLayout.JAVA_INT, BYTES);

    public XdpStatistics(XdpSocket socket) {
        fd = socket.fd();
    }

    /** Frames that found no buffer, or did not fit one, or found the receive ring full. */
    public long dropped() {
        Syscall.GETSOCKOPT.invoke(fd, XdpSocket.SOL_XDP, XDP_STATISTICS, counters.address(), length.address(), 0);
        return counters.get(ValueLayout.JAVA_LONG, RX_DROPPED) + counters.get(ValueLayout.JAVA_LONG, RX_RING_FULL);
    }
}
