package io.ribway.testbeds.drill.network;

import java.util.List;
import java.util.OptionalLong;

/** A router under drill. It prefers the primary path for its table, and falls back on the backup. */
public interface Router {
    /** Waits until it has its whole table, and watches all its paths. */
    void awaitReady();

    /** How often BFD has failed on these paths so far, if it can tell. */
    default long bfdFailures(List<Link> paths) {
        return 0;
    }

    /** From detecting the last failure until its slowest worker had switched, if it can tell. */
    default OptionalLong switchoverNs() {
        return OptionalLong.empty();
    }
}
