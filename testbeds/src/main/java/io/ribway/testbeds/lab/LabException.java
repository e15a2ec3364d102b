package io.ribway.testbeds.lab;

/** A step in a lab went wrong. The message holds the command and what it printed. */
public final class LabException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public LabException(String message) {
        super(message);
    }

    LabException(String message, Throwable cause) {
        super(message, cause);
    }
}
