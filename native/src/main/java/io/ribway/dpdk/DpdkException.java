package io.ribway.dpdk;

/** DPDK is missing or has refused something. The message is worded for the user. */
public final class DpdkException extends Exception {
    private static final long serialVersionUID = 1;

    DpdkException(String message) {
        super(message);
    }
}
