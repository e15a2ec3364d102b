package io.ribway.fastpath.port;

import java.util.List;

/** Opens the ports of one kind, for a fixed number of workers. The forwarder's supervisor thread calls it. */
public interface Driver extends AutoCloseable {
    /** Says that a device is about to be opened, so that what it shares with others is made large enough. */
    default void expect(String device) {}

    /**
     * Opens a device, possibly while workers use others. A failure leaves the device untouched.
     *
     * @param device what follows the kind and the colon in a port's specification
     * @param mtu the largest IP packet that must pass, or 0 to take the device as it is
     */
    Port open(String device, int mtu) throws PortException;

    /**
     * Counts the buffers of the pools that are in use.
     *
     * @param awaitWorkers returns once every worker has polled all its ports
     */
    List<BufferCount> countBuffers(Runnable awaitWorkers);

    /** Frees the pools. Every port is closed and the workers have stopped. */
    @Override
    void close();
}
