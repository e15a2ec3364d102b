package io.ribway.testbeds.e2e;

import io.ribway.testbeds.lab.Lab;
import io.ribway.testbeds.lab.Node;
import io.ribway.testbeds.lab.Tool;
import org.junit.jupiter.api.Assumptions;

/** The tests' address plan: on network N, the router is 198.18.N.1 and 2001:db8:N::1, and a host ends in 2. */
final class Labs {
    private Labs() {}

    /** Skips the test, and says why, where there can be no such lab. */
    static Lab open(Tool... tools) {
        Lab.lack(tools).ifPresent(lack -> Assumptions.abort("needs " + lack));
        return new Lab();
    }

    /** The router's addresses on a network. */
    static String[] on(int network) {
        return new String[] {"198.18." + network + ".1/24", "2001:db8:" + network + "::1/64"};
    }

    /** A host at the other end of a new device of the router's box. */
    static Node host(Node box, String device, int network) {
        return configure(box.lab().node(device + "-host").plugInto(box, device), network);
    }

    static Node configure(Node host, int network) {
        return host.address("198.18." + network + ".2/24", "2001:db8:" + network + "::2/64")
                .gateway("198.18." + network + ".1", "2001:db8:" + network + "::1");
    }
}
