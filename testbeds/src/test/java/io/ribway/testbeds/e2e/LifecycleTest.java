package io.ribway.testbeds.e2e;

import static io.ribway.testbeds.e2e.Labs.host;
import static io.ribway.testbeds.e2e.Labs.on;
import static io.ribway.testbeds.e2e.Traffic.ping;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonParser;
import io.ribway.linux.Cpus;
import io.ribway.testbeds.lab.Await;
import io.ribway.testbeds.lab.Job;
import io.ribway.testbeds.lab.Lab;
import io.ribway.testbeds.lab.LabConfig;
import io.ribway.testbeds.lab.LabRouter;
import io.ribway.testbeds.lab.Node;
import io.ribway.testbeds.lab.Result;
import io.ribway.testbeds.lab.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** How a router starts, refuses to, stops, and comes back. */
class LifecycleTest {
    private final LabConfig config = new LabConfig().ethernet("lan", on(1)).ethernet("wan", on(2));

    @AutoClose
    private Lab lab;

    private Node box;
    private Node pc;
    private Node server;

    @BeforeEach
    void wire() {
        lab = Labs.open(Tool.PING, Tool.ETHTOOL, Tool.SOCAT, Tool.TCPDUMP, Tool.TSHARK);
        box = lab.node("router");
        pc = host(box, "lan", 1);
        server = host(box, "wan", 2);
        Await.until(
                "carrier",
                () -> box.run("ip -brief link show type veth"),
                links -> links.split(" UP ", -1).length == 3);
    }

    @Test
    void sigtermWithdrawsTheSpinningRouterAndLeavesTheInterfacesAsFound() {
        pc.run("ip -6 route delete default");
        box.run("ip link set wan down");
        String found = interfaces();
        LabRouter router = LabRouter.start(box, config.advertise("lan", "{}"), "--idle=spin");
        pc.await("ip -6 route show default", "proto ra");
        pc.await("ping -c 1 -W 0.3 198.18.2.2", "1 received");
        assertThat(interfaces()).contains("prog/xdp");
        Capture arrived = new Capture(pc);

        assertThat(router.control().stop().status()).isZero();

        assertThat(router.forwarder().isAlive()).isFalse();
        assertThat(interfaces()).isEqualTo(found).doesNotContain("xdp");
        Await.until("no default route", () -> pc.run("ip -6 route show default"), String::isEmpty);
        arrived.await("router advertisement");
        assertThat(arrived.read("icmpv6.type == 134", "icmpv6.nd.ra.router_lifetime"))
                .endsWith("0");
    }

    @Test
    void afterSigkillStopEndsTheLoneForwarderAndARunWithoutConfigurationResumesTheLastCommit() {
        box.run("ip link set wan down");
        String found = interfaces();
        server.address("203.0.113.80/32");
        LabRouter first = LabRouter.start(box, config);
        first.run("route add 203.0.113.0/24 via 198.18.2.2");
        String committed = first.run("get --datastore running");
        pc.await("ping -c 1 -W 0.3 203.0.113.80", "1 received");

        first.control().kill();
        assertThat(ping(pc, "203.0.113.80")).contains("1 received");
        first.run("stop");

        awaitEnd(first.forwarder().pid());
        assertThat(interfaces()).isEqualTo(found).doesNotContain("xdp");

        LabRouter second = first.resume();

        assertThat(second.run("get --datastore running")).isEqualTo(committed);
        assertThat(ping(pc, "203.0.113.80")).contains("1 received");
        second.run("rollback");
        assertThat(ping(pc, "203.0.113.80")).contains("Destination Net Unreachable");
    }

    @Test
    void aForwarderThatIsKilledOrStalledIsReportedAndStartedAgain() throws IOException {
        LabRouter router = LabRouter.start(box, config);
        awaitForwarding();

        router.forwarder().destroyForcibly();
        router.control().awaitOutput("the forwarder has ended with status 137; starting it again");
        awaitForwarding();

        long second = forwarderOf(router);
        box.run("kill -STOP " + second);
        router.control().awaitOutput("worker 0 of the forwarder has stalled; starting it again");
        awaitEnd(second);
        awaitForwarding();

        long third = forwarderOf(router);
        server.address("203.0.113.80/32");
        router.run("route add 203.0.113.0/24 via 198.18.2.2");
        assertThat(ping(pc, "203.0.113.80")).contains("1 received");
        lab.close();
        awaitEnd(third);
    }

    @Test
    void twoWorkersShareTheFlowsOfMultiQueueDevices() {
        Node sender = Labs.configure(lab.node("sender").link("eth0", box, "in", 2), 3);
        Node receiver = Labs.configure(lab.node("receiver").link("eth0", box, "out", 2), 4);
        LabRouter router =
                LabRouter.start(box, new LabConfig().ethernet("in", on(3)).ethernet("out", on(4)), twoCpus());
        assertThat(ping(sender, "198.18.4.2")).contains("1 received");
        Job datagrams = Traffic.receiveUdp(receiver, 9000);

        Traffic.sendFlows(sender, "198.18.4.2", 9000, 64);

        Traffic.awaitLines(128, datagrams);
        assertThat(JsonParser.parseString(router.run("show workers --json"))
                        .getAsJsonObject()
                        .getAsJsonArray("workers"))
                .hasSize(2)
                .allMatch(worker -> worker.getAsJsonObject().get("received").getAsLong() >= 20);
        Traffic.assertTcpCarries(8, sender, receiver, "2001:db8:4::2");
    }

    @Test
    void moreWorkersThanQueuesAreRefused() {
        assertThat(refusal(LabRouter.command(lab, config, twoCpus())))
                .contains("2 workers need a queue each, but it has 1", "--cpu-list");
    }

    @Test
    void aBadConfigurationTouchesNoInterface() {
        box.run("ip link set wan down");
        box.await("ip -brief link show wan", "DOWN");
        String carrierChanges = "ip -statistics -statistics link show wan";
        String before = box.run(carrierChanges);

        assertThat(refusal(LabRouter.command(lab, config.ethernet("lan", "198.18.1.1/33"))))
                .contains("lan", "prefix-length", "33");

        assertThat(box.run(carrierChanges)).isEqualTo(before);
    }

    @Test
    void aMissingInterfaceIsNamedWithTheWayToFindIt() {
        assertThat(refusal(LabRouter.command(lab, config.ethernet("absent", on(3)))))
                .contains("absent: ", "ip ", "link");
    }

    @Test
    void missingPrivilegesAreNamedWithTheWayToGrantThem() {
        List<String> command = new ArrayList<>(
                List.of("setpriv", "--bounding-set=-net_admin,-net_raw,-sys_admin,-bpf", "--inh-caps=-all"));
        command.addAll(LabRouter.command(lab, config));

        assertThat(refusal(command)).contains("needs CAP_NET_ADMIN, CAP_NET_RAW, CAP_BPF", "sudo");
    }

    private void awaitForwarding() {
        pc.await("ping -c 1 -W 0.3 198.18.2.2", "1 received");
        pc.await("ping -c 1 -W 0.3 2001:db8:2::2", "1 received");
    }

    /** The link leads to /proc/PID/fd/N. */
    private static long forwarderOf(LabRouter router) throws IOException {
        Path channel = Files.readSymbolicLink(router.stateDirectory().resolve("forwarder"));
        return Long.parseLong(channel.getName(1).toString());
    }

    /** A process that has ended has no namespace, even if nobody has reaped it. */
    private static void awaitEnd(long pid) {
        Path namespace = Path.of("/proc/" + pid + "/ns/net");
        Await.until("the end of process " + pid, () -> Files.exists(namespace), exists -> !exists);
    }

    /** What a command says that must end with status 1, without a stack trace or a trace on the interfaces. */
    private String refusal(List<String> command) {
        String found = interfaces();
        Result result = box.start("ribway run", command).await();
        assertThat(result.status()).as("%s", result).isEqualTo(1);
        assertThat(result.output()).doesNotContain("\tat ", "Exception");
        assertThat(interfaces()).isEqualTo(found);
        return result.output();
    }

    /** The queueing discipline is left out: the kernel chooses it when a device first comes up. */
    private String interfaces() {
        return box.run("ip -details link; ethtool -k lan; ethtool -k wan; ethtool -l lan; ip address show scope global")
                .replaceAll("qdisc \\w+", "");
    }

    private static String twoCpus() {
        int[] cpus = Cpus.allowed().stream().toArray();
        assumeTrue(cpus.length >= 2, "needs two CPUs");
        return "--cpu-list=" + cpus[0] + "," + cpus[1];
    }
}
