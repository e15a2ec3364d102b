package io.ribway.yang.schema;

/** The choice that a data node is part of, and the case that it is in. */
public record Choice(String name, boolean mandatory, String caseName, boolean defaultCase) {}
