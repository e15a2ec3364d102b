package io.ribway.yang.schema;

/** What can be true of a data node. */
public enum Trait {
    /** It is {@code config false}. */
    STATE,
    MANDATORY,
    /** A container that means something even when it is empty. */
    PRESENCE,
    /** It has a {@code when} statement. */
    CONDITIONAL,
    /** A deviation removes it. It is kept so that a refusal can say so. */
    UNSUPPORTED
}
