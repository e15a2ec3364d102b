package io.ribway.fib.memory;

/** Some part of the FIB has no room for a change. The operation that throws this has changed nothing. */
public final class FibFullException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Takes what has run out, with its limit: "all 65536 next-hop groups are in use". */
    public FibFullException(String cause) {
        super("the FIB is full: " + cause);
    }
}
