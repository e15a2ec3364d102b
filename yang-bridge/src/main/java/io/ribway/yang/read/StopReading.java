package io.ribway.yang.read;

import java.io.IOException;

/** The rest of a document cannot be read, or must not be. It is an IOException so that parsers pass it through. */
final class StopReading extends IOException {
    private static final long serialVersionUID = 1;

    private final int line;

    StopReading(int line, String message) {
        super(message);
        this.line = line;
    }

    static StopReading tooDeep(int line) {
        return new StopReading(line, "the nesting is deeper than the limit of " + Limits.MAX_DEPTH + " levels");
    }

    int line() {
        return line;
    }
}
