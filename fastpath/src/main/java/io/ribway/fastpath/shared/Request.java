package io.ribway.fastpath.shared;

/**
 * What the control thread asks of the forwarder's supervisor. The first number of a request comes back in its {@link
 * Reply}; the second names a port or an interface; the bytes of both are UTF-8 text.
 */
public enum Request {
    /** Reply with the path at which the forwarder holds the {@link Tables} in use, if there are any. */
    LOCATE_TABLES,
    /** Use the tables at the path in the text from now on. */
    PUBLISH,
    /** Open a port, or open it again. The text is the MTU, a space, and KIND:DEVICE. The reply describes the port. */
    OPEN_PORT,
    /** If the port is open, reply with its KIND:DEVICE, a line feed, and its description. */
    DESCRIBE_PORT,
    /** Read the open ports. A new port only sends until then, so that its first frames meet complete tables. */
    START_RECEIVING,
    CLOSE_PORT,
    /** Reply once the workers run at full speed. */
    AWAIT_WARM,
    /** Close every port and exit. */
    STOP,
    /** Give an interface a twin, with the name in the text. The {@link TwinTable} then has its number. */
    OPEN_TWIN,
    CLOSE_TWIN,
    /** Reply with a line for each kind of buffer in use. */
    COUNT_BUFFERS,
    /** The port whose KIND:DEVICE is in the text is about to be opened, perhaps after others. */
    EXPECT_PORT;

    /** How a request ended. */
    public enum Reply {
        DONE,
        /** The text says why. */
        FAILED
    }
}
