package io.ribway.testbeds.e2e;

import java.util.List;

/** Another implementation of BFD, on a host. Its three timers differ from each other, and from the router's. */
interface BfdDaemon {
    int TRANSMIT_MS = 250;
    int RECEIVE_MS = 300;
    int MULTIPLIER = 4;

    /** The two ends of a session. */
    record Ends(String router, String host) {}

    /** A session as the daemon sees it, with the timers that it has agreed to. */
    record Session(boolean up, long transmitMs, long detectionMs) {}

    List<Session> sessions();

    /** How often any session has gone down after being up. */
    long failures();

    /** Whether the daemon has been told over this session that the router's end is administratively down. */
    boolean heardAdminDown(Ends ends);
}
