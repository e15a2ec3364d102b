package io.ribway.control.neighbor;

import io.ribway.control.forwarder.ForwarderClient;
import io.ribway.control.packet.IpPacket;

/** A packet that waits for its next hop's MAC address. */
sealed interface Held {
    int bytes();

    /** A packet in transit, which goes back to its worker. */
    record Transit(ForwarderClient.Punted punted) implements Held {
        @Override
        public int bytes() {
            return punted.frame().length;
        }
    }

    /** A packet of the router's own. */
    record Own(IpPacket packet) implements Held {
        @Override
        public int bytes() {
            return packet.length();
        }
    }
}
