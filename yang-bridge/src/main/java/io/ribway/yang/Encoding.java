package io.ribway.yang;

/** How YANG data is written: as RFC 7951 or as RFC 7950 says. */
public enum Encoding {
    JSON,
    XML
}
