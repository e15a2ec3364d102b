package io.ribway.testbeds.result;

import java.util.List;

/** A line of a plot: one value for each round. */
public record Series(String label, String unit, List<Double> values) {}
