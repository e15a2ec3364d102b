package io.ribway.fastpath.shared;

/**
 * What the control thread asks of the forwarder's supervisor. The first number of a request comes back in its {@link
 * Reply}; the bytes of both are UTF-8 text.
 */
public enum Request {
    /** Use the {@link Tables} at the path in the text from now on. */
    PUBLISH,
    /** Put a part of the tables on huge pages. The text is its offset, a space, and its length. */
    USE_HUGE_PAGES,
    /** Open the port numbered by the second number. The text is the MTU, a space, and KIND:DEVICE. */
    OPEN_PORT,
    /** Read the open ports. A new port only sends until then, so that its first frames meet complete tables. */
    START_RECEIVING,
    /** Close the port numbered by the second number. */
    CLOSE_PORT,
    /** Reply once the workers run at full speed. */
    AWAIT_WARM,
    /** Send what the workers have been given, close every port and exit. */
    STOP;

    /** How a request ended. */
    public enum Reply {
        /** For {@link #OPEN_PORT}, the text describes the port. */
        DONE,
        /** The text says why. */
        FAILED
    }
}
