package io.ribway.fastpath.port.xdp;

import static io.ribway.fastpath.port.child.Traffic.sh;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.port.PortException;
import io.ribway.fastpath.port.child.Traffic;
import io.ribway.linux.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Devices for the tests, in the network namespace of a child JVM. */
final class Veth {
    private Veth() {}

    static void assumeAvailable() {
        assumeTrue(Processes.isRoot(), "needs root");
        assumeTrue(Files.isExecutable(Path.of("/sbin/ip")), "needs ip (iproute2)");
        assumeTrue(Files.isExecutable(Path.of("/sbin/ethtool")), "needs ethtool");
    }

    /** Makes NAME0 and NAME1, both down, with room for 4 queues. Without IPv6 the kernel sends nothing on them. */
    static void pair(String name, int queues) throws IOException, InterruptedException {
        sh("""
                echo 1 > /proc/sys/net/ipv6/conf/default/disable_ipv6
                ip link add X0 numrxqueues 4 numtxqueues 4 type veth peer name X1 numrxqueues 4 numtxqueues 4
                ethtool -L X0 rx N tx N
                ethtool -L X1 rx N tx N
                """.replace("X", name).replace("N", Integer.toString(queues)));
    }

    /** Opens a port and polls it once, which gives the kernel its buffers. */
    static Port open(XdpDriver driver, String name, int workers) throws PortException {
        Port port = driver.open(name, 0);
        for (int worker = 0; worker < workers; worker++) {
            Traffic.poll(port.queue(worker));
        }
        return port;
    }

    /** All that Ribway may change of a device. */
    static String settings(String name) throws IOException, InterruptedException {
        return sh("ip -details link show " + name + "; ethtool -k " + name)
                .replaceAll("(qdisc|state|_timer) +\\S+", "");
    }
}
