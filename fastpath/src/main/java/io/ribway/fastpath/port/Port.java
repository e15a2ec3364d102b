package io.ribway.fastpath.port;

import io.ribway.fib.ip.MacAddress;
import io.ribway.linux.Alarm;

/** An open network device. The forwarder's supervisor thread calls it, while workers use its queues. */
public interface Port extends AutoCloseable {
    /** The largest MTU that an interface can have. */
    int MAX_MTU = 9216;

    /** How the device is driven, for people: "AF_XDP on eth0, native mode, copying, 2 queues". */
    String description();

    MacAddress mac();

    /** The largest IP packet that the link and this port's buffers can both carry. */
    int mtu();

    /** What {@link #mtu} would be if none had been asked for. */
    int ownMtu();

    /** Throws if it is known, without disturbing this port, that the device cannot be opened with an MTU. */
    void checkMtu(int mtu) throws PortException;

    /**
     * Whether the port must be opened again, because its device has been replaced, reset or changed. Polled often, so
     * it allocates nothing.
     */
    boolean isStale();

    /** Whether the link has carrier. Polled up to 5,000 times a second, so it is cheap and allocates nothing. */
    boolean linkUp();

    /**
     * Has the alarm raised whenever the device refuses a burst. Returns whether it is sure to refuse them all while it
     * has no carrier, so that {@link #linkUp} need not be polled so often.
     */
    default boolean reportRefusalsTo(Alarm alarm) {
        return false;
    }

    /** The link's speed in bits per second, or 0 if it is unknown. */
    long speed();

    /** Frames that the device lost before a worker saw them. Polled often, so it allocates nothing. */
    long missed();

    /** Whether senders may leave TCP and UDP checksums for the device to finish, as Linux does across veth. */
    boolean receivesUnfinishedChecksums();

    /** The queue of worker {@code worker}: the same object on every call. */
    PortQueue queue(int worker);

    /**
     * Leaves the device as it was found and gets its buffers back to their pools. No worker uses this port any more,
     * but workers may be using the same pools for other ports.
     */
    @Override
    void close();
}
