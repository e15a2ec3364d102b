package io.ribway.fastpath.wire;

/** A BFD control packet (RFC 5880 section 4.1) in UDP (RFC 5881). */
public final class Bfd {
    public static final int PORT = 3784;
    public static final int FIRST_SOURCE_PORT = 49_152;

    /** Proves that no router has forwarded the packet. */
    public static final int HOP_LIMIT = 255;

    public static final int VERSION_AND_DIAGNOSTIC = 0;
    public static final int STATE_AND_FLAGS = 1;
    public static final int MULTIPLIER = 2;
    public static final int LENGTH = 3;
    public static final int MY_ID = 4;
    public static final int YOUR_ID = 8;
    public static final int DESIRED_TX = 12;
    public static final int REQUIRED_RX = 16;
    public static final int REQUIRED_ECHO_RX = 20;
    public static final int BYTES = 24;

    public static final int VERSION = 1;
    public static final int VERSION_SHIFT = 5;
    public static final int STATE_SHIFT = 6;

    public static final int ADMIN_DOWN = 0;
    public static final int DOWN = 1;
    public static final int INIT = 2;
    public static final int UP = 3;

    public static final int POLL = 0x20;
    public static final int FINAL = 0x10;
    public static final int CONTROL_PLANE_INDEPENDENT = 0x08;
    public static final int AUTHENTICATED = 0x04;
    public static final int DEMAND = 0x02;
    public static final int MULTIPOINT = 0x01;

    public static final int NO_DIAGNOSTIC = 0;
    public static final int DETECTION_TIME_EXPIRED = 1;
    public static final int NEIGHBOR_SIGNALED_DOWN = 3;
    public static final int ADMINISTRATIVELY_DOWN = 7;

    private Bfd() {}

    public static int state(long message) {
        return Memory.get8(message + STATE_AND_FLAGS) >>> STATE_SHIFT;
    }
}
