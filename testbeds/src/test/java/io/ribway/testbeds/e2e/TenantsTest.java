package io.ribway.testbeds.e2e;

import static io.ribway.testbeds.e2e.Labs.host;
import static io.ribway.testbeds.e2e.Labs.on;
import static io.ribway.testbeds.e2e.Traffic.ping;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.control.packet.LinkMessages;
import io.ribway.control.packet.Packets;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.testbeds.lab.Await;
import io.ribway.testbeds.lab.Lab;
import io.ribway.testbeds.lab.LabConfig;
import io.ribway.testbeds.lab.LabRouter;
import io.ribway.testbeds.lab.Node;
import io.ribway.testbeds.lab.Tool;
import io.ribway.yang.schema.Modules;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Red and blue have the same addresses in RIBs of their own, and a VLAN each on one trunk. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TenantsTest {
    private static final int TAG_OFFSET = 12;

    @AutoClose
    private Lab lab;

    private final Map<String, Node> hosts = new HashMap<>();
    private Node trunk;
    private MacAddress routerMac;
    private MacAddress trunkMac;
    private LabRouter router;

    @BeforeAll
    void start() {
        lab = Labs.open(Tool.PING, Tool.SOCAT, Tool.TCPDUMP, Tool.TSHARK, Tool.YANGLINT);
        Node box = lab.node("router");
        trunk = lab.node("trunk").plugInto(box, "trunk");
        routerMac = MacAddress.parse(box.mac("trunk"));
        trunkMac = MacAddress.parse(trunk.mac("eth0"));
        LabConfig config = new LabConfig().ethernet("trunk").route("192.0.2.0/24", "blackhole");
        for (String name : List.of("red1", "red2", "blue1", "blue2")) {
            int network = name.endsWith("1") ? 1 : 2;
            hosts.put(name, host(box, name, network));
            config.ethernet(name, on(network)).rib(name, name.replaceAll("\\d", ""));
        }
        config.vlan("trunk", 10, on(3))
                .rib("trunk.10", "red")
                .vlan("trunk", 20, on(3))
                .rib("trunk.20", "blue");
        for (String name : List.of("trunk.10", "trunk.20")) {
            config.with(
                    name,
                    "{'ietf-ip:ipv6': {neighbor: [{ip: '2001:db8:3::2', link-layer-address: '" + trunkMac + "'}]}}");
        }
        // Only the TTL tells the two tenants' answers apart.
        hosts.get("blue2").run("cd /proc/sys/net; echo 100 > ipv4/ip_default_ttl; echo 100 > ipv6/conf/eth0/hop_limit");
        router = LabRouter.start(box, config.advertise("red1", "{}"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"198.18.2.2", "2001:db8:2::2"})
    void overlappingAddressesStayApart(String address) {
        assertThat(ping(hosts.get("red1"), address)).contains("ttl=63");
        assertThat(ping(hosts.get("blue1"), address)).contains("ttl=99");
    }

    @Test
    void theMasterRibsRoutesDoNotServeATenant() {
        assertThat(ping(hosts.get("red1"), "192.0.2.1")).contains("Destination Net Unreachable");
    }

    @Test
    void eachVlanLeadsIntoItsOwnRibAndIsAnsweredWithItsTag() throws IOException {
        Capture arrived = new Capture(trunk);
        for (int vlan : new int[] {10, 20}) {
            send(
                    vlan,
                    LinkMessages.arpRequest(
                            MacAddress.BROADCAST,
                            trunkMac,
                            IpAddress.parse("198.18.3.2"),
                            IpAddress.parse("198.18.3.1")));
            send(vlan, echo("198.18.3.2", "198.18.2.2", vlan));
            arrived.await("ICMP echo reply, id " + vlan);
            send(vlan, echo("2001:db8:3::2", "2001:db8:2::2", vlan));
            arrived.await("ICMP6, echo reply, id " + vlan);
        }

        assertThat(arrived.read(
                        "arp.opcode == 2 || icmp.type == 0 || icmpv6.type == 129",
                        "vlan.id",
                        "vlan.etype",
                        "ip.ttl",
                        "ipv6.hlim"))
                .containsExactly(
                        "10 0x0806", "10 0x0800 63", "10 0x86dd 63", "20 0x0806", "20 0x0800 99", "20 0x86dd 99");
        assertThat(arrived.read(Capture.FAULTY, "_ws.expert.message")).isEmpty();
    }

    @Test
    void anUnknownTagIsCounted() throws IOException {
        send(30, echo("198.18.3.2", "198.18.2.2", 30));

        Await.until("the drop", () -> router.drops("unknown-vlan"), count -> count == 1);
    }

    @ParameterizedTest
    @CsvSource({"running, config, json", "running, config, xml", "operational, data, json", "operational, data, xml"})
    void whatGetPrintsPassesYanglint(String datastore, String type, String format) throws IOException {
        assertThat(ping(hosts.get("red1"), "198.18.2.2") + ping(hosts.get("red1"), "2001:db8:2::2"))
                .doesNotContain("0 received");
        StringJoiner modules = new StringJoiner(" ");
        for (String file : Modules.FILES) {
            try (InputStream in = Modules.source(file).openStream()) {
                Files.write(lab.file(file), in.readAllBytes());
            }
            if (!file.contains("-types@") && !file.contains("router-advertisements")) {
                modules.add(file);
            }
        }
        String data = router.run("get --datastore " + datastore + " --format " + format);
        lab.write("data." + format, data);

        assertThat(data).contains("trunk.20", "blue-ipv6", "192.0.2.0/24");
        assertThat(lab.attempt("yanglint --path . --type " + type + " " + modules + " data." + format)
                        .orThrow())
                .isEmpty();
    }

    @Test
    void theSocketIsClosedToOtherUsers() {
        String connect =
                "socat -u /dev/null UNIX-CONNECT:" + router.stateDirectory().resolve("control.sock");
        assertThat(trunk.run("stat -c %a " + router.stateDirectory())).isEqualTo("700\n");
        trunk.run("chmod 711 . " + router.stateDirectory());

        assertThat(trunk.attempt("setpriv --reuid=65534 --regid=65534 --clear-groups " + connect)
                        .output())
                .contains("Permission denied");
        assertThat(trunk.attempt(connect).succeeded()).isTrue();
    }

    private byte[] echo(String from, String to, int id) {
        IpAddress source = IpAddress.parse(from);
        ByteBuffer message = ByteBuffer.allocate(32)
                .put((byte) (source.family() == Family.IPV4 ? 8 : 128))
                .putShort(4, (short) id);
        return Packets.icmp(new Packets.Envelope(source, IpAddress.parse(to), 64, 0), message.array())
                .toFrame(routerMac, trunkMac);
    }

    /** The kernel may have no VLAN devices, so the trunk's host writes its tags itself. */
    private void send(int vlan, byte[] frame) throws IOException {
        ByteBuffer tagged = ByteBuffer.allocate(frame.length + Integer.BYTES).put(frame, 0, TAG_OFFSET);
        tagged.putInt(0x8100_0000 | vlan).put(frame, TAG_OFFSET, frame.length - TAG_OFFSET);
        Files.write(lab.file("frame"), tagged.array());
        trunk.run("socat -u OPEN:frame INTERFACE:eth0");
    }
}
