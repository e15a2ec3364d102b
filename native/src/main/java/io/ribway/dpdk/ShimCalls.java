package io.ribway.dpdk;

import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandle;

/**
 * The shim's functions that are called all the time. They take only primitives, so they allocate nothing. Those of the
 * workers skip the JVM's transition to native code. {@link Eal} must run before this class is first used.
 *
 * <p>A burst is memory of one thread, in which the shim and that thread exchange frames:
 *
 * <pre>
 * | buffer: 256 x 8 bytes | address: 256 x 8 | length: 256 x 4 |
 * </pre>
 */
public final class ShimCalls {
    public static final int BURST_FRAMES = 256;
    public static final int BUFFERS = 0;
    public static final int ADDRESSES = BUFFERS + BURST_FRAMES * Long.BYTES;
    public static final int LENGTHS = ADDRESSES + BURST_FRAMES * Long.BYTES;
    public static final int BURST_BYTES = LENGTHS + BURST_FRAMES * Integer.BYTES;

    private static final Linker.Option CRITICAL = Linker.Option.critical(false);
    private static final MethodHandle RECEIVE = Shim.function("receive", 4, CRITICAL);
    private static final MethodHandle SEND = Shim.function("send", 4, CRITICAL);
    private static final MethodHandle SEND_PICKED = Shim.function("send_picked", 6, CRITICAL);
    private static final MethodHandle ALLOCATE = Shim.function("allocate", 2, CRITICAL);
    private static final MethodHandle FREE = Shim.function("free", 1, CRITICAL);
    private static final MethodHandle LINK = Shim.function("port_link", 1);
    private static final MethodHandle MISSED = Shim.function("port_missed", 1);
    private static final MethodHandle BROKEN = Shim.function("port_broken", 1);

    private ShimCalls() {}

    /**
     * Fills a burst and returns its size. A chain is joined in its first buffer, or has length 0 if it is too long.
     *
     * @param limit a multiple of 32
     */
    public static int receive(long burst, long port, long queue, long limit) {
        try {
            return (int) (long) RECEIVE.invokeExact(burst, port, queue, limit);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns how many frames of the burst were sent. The rest are freed. */
    public static int send(long burst, long port, long queue, long count) {
        try {
            return (int) (long) SEND.invokeExact(burst, port, queue, count);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /**
     * The same for the frames whose places in the burst are the lowest bytes of so many 4-byte {@code picks}.
     *
     * @param reshaped 0 promises that each has the address and the length with which it was received
     */
    public static int sendPicked(long burst, long picks, long port, long queue, long count, long reshaped) {
        try {
            return (int) (long) SEND_PICKED.invokeExact(burst, picks, port, queue, count, reshaped);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /** Puts a buffer and its address first in the burst, if the pool has one. */
    public static boolean allocate(long burst, long pool) {
        try {
            return (long) ALLOCATE.invokeExact(burst, pool) != 0;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /** Frees a buffer of any pool, and those chained to it. */
    public static void free(long buffer) {
        try {
            long _ = (long) FREE.invokeExact(buffer);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /** The link's speed in megabits a second, 0 if that is unknown, or a negative number if it is down. */
    public static long link(long port) {
        try {
            return (long) LINK.invokeExact(port);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /** Whether the device has been reset or unplugged since it was started. */
    public static boolean isBroken(long port) {
        try {
            return (long) BROKEN.invokeExact(port) != 0;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /** Frames that found the device's queues full. */
    public static long missed(long port) {
        try {
            return (long) MISSED.invokeExact(port);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }
}
