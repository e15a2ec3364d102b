package io.ribway.fastpath.shared;

/** The statistics that RFC 8343 keeps for an interface. */
public enum InterfaceCounter {
    IN_OCTETS,
    IN_UNICAST,
    IN_BROADCAST,
    IN_MULTICAST,
    IN_DISCARDS,
    IN_ERRORS,
    IN_UNKNOWN_PROTOCOLS,
    OUT_OCTETS,
    OUT_UNICAST,
    OUT_BROADCAST,
    OUT_MULTICAST,
    OUT_DISCARDS
}
