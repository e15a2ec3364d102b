package io.ribway.linux.net;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * Tells whether a device has carrier, without allocating. One thread uses an instance.
 *
 * <p>Link events and IFF_RUNNING come from the kernel's link watcher, which holds them back for up to a second.
 * ETHTOOL_GLINK asks the driver, and so knows at once. Most drivers answer from a flag, but some read the PHY over a
 * slow bus, and only for those IFF_RUNNING is used. ETHTOOL_GLINK waits while another process reconfigures a device.
 */
public final class Carrier {
    private static final int ETHTOOL_GLINK = 0x0a;
    private static final int IFF_RUNNING = 0x40;
    private static final long QUICK_NS = 20_000;
    private static final int TRIALS = 200;

    private final DeviceRequest request;
    private final MemorySegment link = Arena.ofAuto().allocate(ValueLayout.JAVA_INT, 2);
    private final boolean asksDriver;

    Carrier(DeviceRequest request) {
        this.request = request;
        link.set(ValueLayout.JAVA_INT, 0, ETHTOOL_GLINK);
        asksDriver = driverAnswersQuickly();
    }

    /** False also when the device is administratively down or deleted. */
    public boolean isPresent() {
        if (asksDriver) {
            return askDriver() && link.get(ValueLayout.JAVA_INT, Integer.BYTES) != 0;
        }
        return request.attempt(NetDevice.SIOCGIFFLAGS, 0) && (request.answer() & IFF_RUNNING) != 0;
    }

    private boolean askDriver() {
        return request.attempt(DeviceRequest.SIOCETHTOOL, link.address());
    }

    private boolean driverAnswersQuickly() {
        for (int trial = 0; trial < TRIALS; trial++) {
            long startNs = System.nanoTime();
            if (!askDriver()) {
                return false;
            }
            if (System.nanoTime() - startNs < QUICK_NS) {
                return true;
            }
        }
        return false;
    }
}
