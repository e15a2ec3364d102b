package io.ribway.control.forwarder;

/** The forwarder has ended or stopped answering. */
public final class ForwarderLostException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public ForwarderLostException(String message) {
        super(message);
    }
}
