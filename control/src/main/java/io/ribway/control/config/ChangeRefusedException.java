package io.ribway.control.config;

/** The router cannot make a change, and runs on as it did before. The message is fit for a user. */
public final class ChangeRefusedException extends Exception {
    private static final long serialVersionUID = 1;

    public ChangeRefusedException(String message) {
        super(message);
    }

    public ChangeRefusedException(String message, Throwable cause) {
        super(message, cause);
    }
}
