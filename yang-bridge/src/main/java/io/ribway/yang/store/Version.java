package io.ribway.yang.store;

import io.ribway.yang.tree.Branch;
import java.time.Instant;

/**
 * A commit and the configuration after it.
 *
 * @param end where its record ends in the file
 */
public record Version(Header header, Branch root, long end) {
    /** Which commit it is. */
    public record Header(long number, Instant time, String comment) {}
}
