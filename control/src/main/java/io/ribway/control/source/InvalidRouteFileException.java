package io.ribway.control.source;

import java.util.List;

/** A route file cannot be used. */
public final class InvalidRouteFileException extends Exception {
    private static final long serialVersionUID = 1;

    /** Takes a printable line for each fault. */
    InvalidRouteFileException(List<String> faults) {
        super(String.join("\n", faults));
    }
}
