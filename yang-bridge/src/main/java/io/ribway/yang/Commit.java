package io.ribway.yang;

import java.time.Instant;

/**
 * One stored version of the configuration.
 *
 * @param number from 1, rising by one with each commit
 * @param comment safe to print
 */
public record Commit(long number, Instant time, String comment) {}
