package io.ribway.testbeds.e2e;

import static io.ribway.testbeds.e2e.Labs.host;
import static io.ribway.testbeds.e2e.Labs.on;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ribway.control.packet.Packets;
import io.ribway.dpdk.Eal;
import io.ribway.fastpath.capture.CaptureWriter;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.linux.Cpus;
import io.ribway.testbeds.lab.Await;
import io.ribway.testbeds.lab.Job;
import io.ribway.testbeds.lab.Lab;
import io.ribway.testbeds.lab.LabConfig;
import io.ribway.testbeds.lab.LabRouter;
import io.ribway.testbeds.lab.Node;
import io.ribway.testbeds.lab.Tool;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The pipeline on DPDK's virtual devices, in ordinary memory. */
class DpdkTest {
    private static final int ROUTES = 2000;
    private static final int NEXT_HOPS = 4;
    private static final String NO_HUGE_PAGES = "--eal=--no-huge";

    /** What net_pcap gives the first device of a process. */
    private static final MacAddress ROUTER_MAC = MacAddress.parse("02:70:63:61:70:00");

    private final LabConfig config = new LabConfig().ethernet("in", on(1)).ethernet("out", on(2));

    @AutoClose
    private Lab lab;

    private Node box;

    @BeforeEach
    void open() {
        assumeTrue(Eal.class.getResource("libribway_dpdk.so") != null, "needs dpdk, libdpdk-dev, pkg-config and gcc");
        lab = Labs.open(Tool.TESTPMD, Tool.TCPDUMP, Tool.TSHARK, Tool.PING, Tool.SOCAT, Tool.ETHTOOL);
        box = lab.node("router");
    }

    @Test
    void aCaptureFileLeavesByItsLongestMatches() throws IOException {
        List<String> expected = writeRoutesAndPackets();

        LabRouter router = LabRouter.start(
                box,
                config,
                NO_HUGE_PAGES,
                "--routes=routes.txt",
                "--port=in=dpdk:net_pcap0,rx_pcap=in.pcap",
                "--port=out=dpdk:net_pcap1,tx_pcap=out.pcap");

        Await.until("the file's end", router::counts, counts -> counts.received() == expected.size());
        assertThat(router.counts().dropped()).as(router.run("show drops")).isZero();
        assertThat(router.run("show buffers --json"))
                .as("one mempool for both ports")
                .containsPattern("\"total\": ?18944");
        router.control().stop().orThrow();
        assertForwarded(expected);
    }

    @Test
    void whatTestpmdSendsOverMemifComesBackByItsLongestMatches() throws IOException {
        List<String> expected = writeRoutesAndPackets();
        String memif = ",socket-abstract=no,socket=" + lab.file("memif");
        LabRouter router = LabRouter.start(
                box,
                config,
                NO_HUGE_PAGES,
                "--routes=routes.txt",
                "--port=in=dpdk:net_memif0,role=server,id=0,mac=" + ROUTER_MAC + memif,
                "--port=out=dpdk:net_memif1,role=server,id=1" + memif);

        // Ports 0 and 1 play in.pcap to the router; 2 and 3 record its output. The rings hold the whole file.
        Job testpmd = testpmd("--vdev=net_pcap0,rx_pcap=in.pcap --vdev=net_memif0,id=0,rsize=13" + memif
                + " --vdev=net_pcap1,tx_pcap=out.pcap --vdev=net_memif1,id=1,rsize=13" + memif);
        router.await("show interfaces", "2001:db8:1::1/64 preferred");
        router.await("show interfaces", "2001:db8:2::1/64 preferred");
        testpmd.type("start");

        Await.until("every packet", router::counts, counts -> counts.forwarded() == expected.size());
        // The file may end within a frame for now, which its reader takes for an error.
        box.await("tcpdump -Z root -nr out.pcap proto 253 2> /dev/null | wc -l", expected.size() + "\n");
        testpmd.type("quit");
        testpmd.await().orThrow();
        assertForwarded(expected);
    }

    @Test
    void oneRouterJoinsAnXdpPortAndADpdkPort() {
        Node pc = host(box, "in", 1);
        Node server = host(box, "out", 2);
        // A packet socket is handed frames before checksums and segmentation, where a NIC would be handed them after.
        server.run("ethtool -K eth0 tx off");

        LabRouter router = LabRouter.start(box, config, NO_HUGE_PAGES, "--port=out=dpdk:net_af_packet0,iface=out");

        assertThat(router.run("show interfaces")).contains("XDP", "DPDK on net_af_packet0");
        for (String address : List.of("198.18.2.2", "2001:db8:2::2")) {
            assertThat(Traffic.ping(pc, address)).contains("ttl=63");
            Traffic.assertTcpCarries(8, pc, server, address);
        }
    }

    @Test
    void aLoneForwarderSwitchesOverWhenAMemifPeerGoesAway() {
        Node pc = host(box, "in", 1);
        host(box, "repair", 3).address("203.0.113.80/32");
        String memif = ",socket-abstract=no,socket=" + lab.file("memif");
        config.ethernet("repair", on(3))
                .with(
                        "out",
                        "{'ietf-ip:ipv4': {neighbor: [{ip: '198.18.2.2', link-layer-address: '%s'}]}}"
                                .formatted(mac(2)));
        LabRouter router =
                LabRouter.start(box, config, NO_HUGE_PAGES, "--port=out=dpdk:net_memif0,role=server" + memif);
        Job testpmd = testpmd("--vdev=net_memif0" + memif);
        router.await("show routes", "dev out");
        assertThat(Traffic.ping(pc, "198.18.3.2")).contains("1 received");
        router.run("route add 203.0.113.0/24 via 198.18.2.2 backup 198.18.3.2");
        // Only the repair path leads to a host that answers.
        pc.await("ping -c 1 -W 0.5 203.0.113.80", " 0 received");
        router.control().kill();
        assertThat(Traffic.pingInVain(pc, "203.0.113.80")).contains(" 0 received");

        testpmd.kill();

        pc.await("ping -c 1 -W 0.3 203.0.113.80", "1 received");
    }

    /** Starts testpmd on some virtual devices, and waits for its prompt. */
    private Job testpmd(String devices) {
        Job testpmd = box.start(
                "env RUNTIME_DIRECTORY=. stdbuf -oL dpdk-testpmd --no-huge -m 512 --no-pci --no-shconf --no-telemetry"
                        + " --lcores='(0-1)@" + Cpus.allowed().nextSetBit(0) + "' " + devices
                        + " -- --interactive --no-flush-rx --total-num-mbufs=16384");
        testpmd.awaitOutput("testpmd>");
        return testpmd;
    }

    /** Writes nested routes and a packet for each, and returns where a plain search says that each packet goes. */
    private List<String> writeRoutesAndPackets() throws IOException {
        Random random = new Random(8349);
        Map<Prefix, Integer> routes = new LinkedHashMap<>();
        List<IpAddress> destinations = new ArrayList<>();
        while (routes.size() < ROUTES) {
            IpAddress ipv4 = IpAddress.parse("198.19." + random.nextInt(256) + "." + random.nextInt(256));
            IpAddress ipv6 = IpAddress.ipv6(0x2001_0db8_8000_0000L | random.nextInt(1 << 20), random.nextLong());
            routes.put(Prefix.of(ipv4, random.nextInt(16, 33)), random.nextInt(NEXT_HOPS));
            routes.put(Prefix.of(ipv6, random.nextInt(40, 129)), random.nextInt(NEXT_HOPS));
            destinations.addAll(List.of(ipv4, ipv6));
        }
        for (int hop = 0; hop < NEXT_HOPS; hop++) {
            String neighbor = "{'ietf-ip:%s': {neighbor: [{ip: '%s', link-layer-address: '%s'}]}}";
            config.with("out", neighbor.formatted("ipv4", "198.18.2.1" + hop, mac(hop)));
            config.with("out", neighbor.formatted("ipv6", "2001:db8:2::1" + hop, mac(hop)));
        }
        StringBuilder text = new StringBuilder();
        routes.forEach((prefix, hop) ->
                text.append(prefix + (isIpv6(prefix) ? " via 2001:db8:2::1" : " via 198.18.2.1") + hop + "\n"));
        lab.write("routes.txt", text.toString());

        List<String> expected = new ArrayList<>();
        try (CaptureWriter capture = CaptureWriter.create(lab.file("in.pcap"))) {
            for (IpAddress to : destinations) {
                Prefix match = routes.keySet().stream()
                        .filter(prefix -> prefix.contains(to))
                        .max(Comparator.comparingInt(Prefix::length))
                        .orElseThrow();
                IpAddress from = IpAddress.parse(isIpv6(match) ? "2001:db8:1::2" : "198.18.1.2");
                byte[] frame = Packets.ip(new Packets.Envelope(from, to, 64, 0), 253, new byte[32])
                        .toFrame(ROUTER_MAC, mac(9));
                // Some bursts have a padded frame, of either family, and some have none.
                capture.write(0, expected.size() % 601 == 0 ? Arrays.copyOf(frame, frame.length + 2) : frame);
                expected.add(to + " 63 " + mac(routes.get(match)));
            }
        }
        return expected;
    }

    private void assertForwarded(List<String> expected) {
        assertThat(recorded("ip.dst", "ipv6.dst", "ip.ttl", "ipv6.hlim", "eth.dst").stream()
                        .sorted())
                .isEqualTo(expected.stream().sorted().toList());
        assertThat(recorded("frame.len")).containsOnly("66", "86");
        assertThat(Capture.read(lab, "out.pcap", Capture.FAULTY, "_ws.expert.message"))
                .isEmpty();
    }

    private List<String> recorded(String... fields) {
        return Capture.read(lab, "out.pcap", "ip.proto == 253 || ipv6.nxt == 253", fields);
    }

    private static boolean isIpv6(Prefix prefix) {
        return prefix.family() == Family.IPV6;
    }

    private static MacAddress mac(int number) {
        return MacAddress.parse("02:00:5e:00:53:0" + number);
    }
}
