package io.ribway.testbeds.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.testbeds.lab.Await;
import io.ribway.testbeds.lab.Job;
import io.ribway.testbeds.lab.Node;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** What hosts send one another. */
final class Traffic {
    private static final AtomicInteger PORTS = new AtomicInteger(20_000);

    private Traffic() {}

    /** Pings once, with further options, and returns what ping printed. It waits long for an answer or an error. */
    static String ping(Node from, String arguments) {
        return from.attempt("ping -n -c 1 -W 20 " + arguments).output();
    }

    /** Pings once where no answer is expected. */
    static String pingInVain(Node from, String arguments) {
        return from.attempt("ping -n -c 1 -W 0.5 " + arguments).output();
    }

    /** Sends random bytes over TCP and back again, and compares their hashes at both ends. */
    static void assertTcpCarries(int mebibytes, Node client, Node server, String address) {
        int port = PORTS.incrementAndGet();
        client.run("head -c " + mebibytes + "M /dev/urandom > sent");
        Job sink = listen(server, port, "socat -u TCP6-LISTEN:" + port + " CREATE:there");
        client.run("socat -u OPEN:sent TCP:" + endpoint(address, port));
        sink.await().orThrow();

        port = PORTS.incrementAndGet();
        Job source = listen(server, port, "socat -U TCP6-LISTEN:" + port + " OPEN:there");
        client.run("socat -u TCP:" + endpoint(address, port) + " CREATE:back");
        source.await().orThrow();

        String hash = client.run("sha256sum < sent");
        assertThat(server.run("sha256sum < there")).isEqualTo(hash);
        assertThat(client.run("sha256sum < back")).isEqualTo(hash);
    }

    /** Prints the UDP datagrams that reach a port, in either family. */
    static Job receiveUdp(Node host, int port) {
        return listen(host, port, "socat -u UDP6-RECV:" + port + " STDOUT");
    }

    /** Sends each flow's number twice, from a source port of that flow's own. */
    static void sendFlows(Node from, String address, int port, int flows) {
        from.run("for flow in {1..%d}; do exec 3> /dev/udp/%s/%d; echo $flow >&3; echo $flow >&3; done"
                .formatted(flows, address, port));
    }

    static void awaitLines(int count, Job... receivers) {
        Await.until(
                count + " datagrams",
                () -> List.of(receivers).stream()
                        .flatMap(job -> job.output().lines())
                        .toList(),
                lines -> lines.size() >= count);
    }

    private static Job listen(Node host, int port, String command) {
        Job job = host.start(command);
        host.await("ss --listening --tcp --udp --numeric", ":" + port);
        return job;
    }

    private static String endpoint(String address, int port) {
        return (address.contains(":") ? "[" + address + "]" : address) + ":" + port;
    }
}
