package io.ribway.perf.traffic;

import io.ribway.fastpath.wire.Memory;
import java.nio.ByteBuffer;

/**
 * What a frame says about itself, in the six bytes that the smallest IPv6 frame has to spare. So a generator can check
 * and time frames without writing to them.
 *
 * <pre>
 * 54    | magic (1) | way (1) | its number among the frames of the link in (4) |
 * way:  | how often it has been turned back to the router (6 bits) | the link in (1) | the link out (1) |
 * </pre>
 */
public final class Mark {
    public static final int MAGIC = 54;
    public static final int WAY = 55;
    public static final int END = 60;
    public static final int MAGIC_VALUE = 0xb7;
    public static final int ONE_RETURN = 1 << 2;

    private static final int NUMBER = 56;

    private Mark() {}

    static byte[] put(byte[] frame, Link entry, Link exit, int number) {
        ByteBuffer.wrap(frame)
                .put(MAGIC, (byte) MAGIC_VALUE)
                .put(WAY, (byte) (entry.ordinal() << 1 | exit.ordinal()))
                .putInt(NUMBER, number);
        return frame;
    }

    public static boolean isIn(long frame, int length) {
        return length >= END && Memory.get8(frame + MAGIC) == MAGIC_VALUE;
    }

    /** The ordinal of the link on which it is sent to the router. */
    public static int entry(long frame) {
        return Memory.get8(frame + WAY) >> 1 & 1;
    }

    /** The ordinal of the link that a plain longest match chooses. */
    public static int exit(long frame) {
        return Memory.get8(frame + WAY) & 1;
    }

    /** How often it has gone through the router, when it comes from there. */
    public static int passes(long frame) {
        return Memory.get8(frame + WAY) / ONE_RETURN + 1;
    }

    public static int number(long frame) {
        return Memory.get32(frame + NUMBER);
    }
}
