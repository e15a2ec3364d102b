package io.ribway.control.neighbor;

/** What ARP or Neighbor Discovery says about a gateway. */
public enum Standing {
    /** Its MAC address is known, or is being asked for the first time. */
    FINE,
    /** It has been asked, and has never answered. */
    SILENT,
    /** It has answered before, but not since its link went down. */
    UNPROVEN,
    /** It has answered before, and has stopped. */
    LOST
}
