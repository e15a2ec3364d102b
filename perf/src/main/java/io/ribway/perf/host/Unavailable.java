package io.ribway.perf.host;

/** Something is not installed. The message says what to install. */
public final class Unavailable extends Exception {
    private static final long serialVersionUID = 1;

    public Unavailable(String message) {
        super(message);
    }
}
