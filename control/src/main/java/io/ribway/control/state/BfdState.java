package io.ribway.control.state;

import io.ribway.control.config.BfdConfig;
import io.ribway.fib.ip.IpAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One BFD session.
 *
 * @param source null until the link has an address to send from
 * @param diagnostic why the state last changed, in words; empty if there is nothing to say
 * @param transmitInterval as agreed with the peer
 * @param detectionTime zero until the peer has been heard
 * @param failures how often the session has gone down after being up
 */
public record BfdState(
        String link,
        IpAddress peer,
        @Nullable IpAddress source,
        BfdConfig config,
        State state,
        State peerState,
        String diagnostic,
        Duration transmitInterval,
        Duration detectionTime,
        long failures,
        long sent,
        long received) {

    /** The states of RFC 5880, in the order of their numbers. */
    public enum State {
        ADMIN_DOWN,
        DOWN,
        INIT,
        UP
    }
}
