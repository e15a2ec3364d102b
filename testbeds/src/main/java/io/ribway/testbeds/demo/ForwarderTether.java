package io.ribway.testbeds.demo;

import io.ribway.testbeds.lab.Node;
import java.util.List;

/**
 * Ends the forwarders of a lab with the lab. A forwarder is built to outlive its control process, so it would stay,
 * and hold its namespace, if the lab's JVM were killed.
 */
public final class ForwarderTether {
    /** Standard input ends with the JVM, and closing the lab sends SIGTERM. A link leads to /proc/PID/fd/N. */
    private static final String SCRIPT = """
            end() {
                for link in "$PWD"/*/forwarder; do
                    pid=$(readlink "$link" | cut -d / -f 3)
                    grep -qsF "$link" "/proc/$pid/cmdline" && kill -KILL "$pid"
                done
            }
            trap end EXIT
            echo tied
            read -r""";

    private ForwarderTether() {}

    /** Call it before the first router starts, so that the lab stops its routers in order first. */
    public static void tie(Node anyNode) {
        anyNode.start("forwarder tether", List.of("setpriv", "--pdeathsig", "clear", "bash", "-c", SCRIPT))
                .awaitOutput("tied");
    }
}
