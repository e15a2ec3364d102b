package io.ribway.testbeds.drill.probe;

/**
 * Something that was done to the network, between two readings of {@link System#nanoTime}.
 *
 * @param fault whether packets may be lost from some moment between the two
 */
public record Event(String label, long startNs, long endNs, boolean fault) {}
