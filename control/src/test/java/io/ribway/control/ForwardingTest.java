package io.ribway.control;

import static io.ribway.control.Rig.probe;
import static io.ribway.control.Setup.allFar;
import static io.ribway.control.Setup.far;
import static io.ribway.control.Setup.farHost;
import static io.ribway.control.Setup.hop;
import static io.ribway.control.Setup.host;
import static io.ribway.control.Setup.list;
import static io.ribway.control.Setup.mac;
import static io.ribway.control.Setup.via;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.Total;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.ip.Prefix;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pcap4j.packet.IpV4Packet;

class ForwardingTest extends RigTest {
    @BeforeEach
    void routeEverythingToEth0() {
        rig.start();
        for (Family family : Family.values()) {
            rig.route(everything(family), via(host(family, 0, 2)));
        }
    }

    @BothFamilies
    void onlyTheMacAddressesAndTheHopLimitChange(Family family) {
        Wire packet = probe(farHost(family, 1));
        Sent out = only(rig.receive("eth2", packet));
        packet.hopLimit--;
        assertThat(out.port()).isEqualTo("eth0");
        assertThat(out.bytes())
                .isEqualTo(packet.frame(mac(0, 2), rig.port("eth0").mac()));
    }

    @Test
    void theIncrementalChecksumEqualsAFreshOneForEveryValue() {
        Wire packet = probe(farHost(Family.IPV4, 1));
        for (int id = 0; id <= 0xffff; id++) {
            packet.id = id;
            rig.port("eth2").inject(0, rig.frameFor("eth2", packet));
        }
        List<Sent> sent = rig.advance(Duration.ZERO);
        packet.hopLimit--;
        for (int id = 0; id <= 0xffff; id++) {
            packet.id = id;
            assertThat(sent.get(id).bytes()).endsWith(packet.packet());
        }
    }

    @BothFamilies
    void theLongestMatchWins(Family family) {
        rig.route(allFar(family), via(host(family, 1, 2)));
        rig.route(far(family, 7), via(host(family, 2, 2)));
        rig.route(Prefix.host(farHost(family, 8)), via(host(family, 0, 2)));
        assertThat(rig.nextHopOf(farHost(family, 6))).isEqualTo(mac(1, 2));
        assertThat(rig.nextHopOf(farHost(family, 7))).isEqualTo(mac(2, 2));
        assertThat(rig.nextHopOf(farHost(family, 8))).isEqualTo(mac(0, 2));
    }

    @BothFamilies
    void paddingIsNotForwarded(Family family) {
        byte[] frame = rig.frameFor("eth2", probe(farHost(family, 1)));
        assertThat(only(rig.receive("eth2", Arrays.copyOf(frame, frame.length + 9)))
                        .bytes())
                .hasSameSizeAs(frame);
    }

    @ParameterizedTest
    @CsvSource({
        "0.0.0.0, 198.18.1.9, MARTIAN_SOURCE",
        "0.1.2.3, 198.18.1.9, MARTIAN_SOURCE",
        "127.0.0.1, 198.18.1.9, MARTIAN_SOURCE",
        "224.0.0.5, 198.18.1.9, MARTIAN_SOURCE",
        "255.255.255.255, 198.18.1.9, MARTIAN_SOURCE",
        "203.0.113.2, 0.0.0.9, MARTIAN_DESTINATION",
        "203.0.113.2, 127.0.0.1, MARTIAN_DESTINATION",
        "203.0.113.2, 240.0.0.1, MARTIAN_DESTINATION",
        "203.0.113.2, 255.255.255.255, BROADCAST",
        "203.0.113.2, 233.252.0.1, MULTICAST",
        "203.0.113.2, 192.0.2.255, DIRECTED_BROADCAST",
        "169.254.0.2, 198.18.1.9, LINK_LOCAL_SCOPE",
        "203.0.113.2, 169.254.0.2, LINK_LOCAL_SCOPE",
        "::, 2001:db8:ff::9, MARTIAN_SOURCE",
        "::1, 2001:db8:ff::9, MARTIAN_SOURCE",
        "ff02::1, 2001:db8:ff::9, MARTIAN_SOURCE",
        "::ffff:192.0.2.9, 2001:db8:ff::9, MARTIAN_SOURCE",
        "2001:db8:0:3::2, ::, MARTIAN_DESTINATION",
        "2001:db8:0:3::2, ::1, MARTIAN_DESTINATION",
        "2001:db8:0:3::2, ff0e::db8:0:1, MULTICAST",
        "2001:db8:0:3::2, fe80:0:0:1::9, LINK_LOCAL_SCOPE",
        "2001:db8:0:3::2, febf::9, LINK_LOCAL_SCOPE"
    })
    void addressesThatMayNotPassAreDroppedInSilence(String source, String destination, Drop reason) {
        assertThat(rig.receive("eth2", new Wire(IpAddress.parse(source), IpAddress.parse(destination))))
                .isEmpty();
        rig.assertDropped(reason);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.0.0.1",
                "126.255.255.255",
                "128.0.0.0",
                "169.253.255.255",
                "169.255.0.0",
                "223.255.255.255",
                "fd00::1",
                "fec0::1",
                "64:ff9b::1"
            })
    void addressesNextToTheMartiansPass(String address) {
        IpAddress edge = IpAddress.parse(address);
        assertThat(rig.nextHopOf(new Wire(edge, edge))).isEqualTo(mac(0, 2));
    }

    @ParameterizedTest
    @CsvSource({
        "IPV4, 14, 0x65, BAD_VERSION", "IPV4, 14, 0x44, BAD_LENGTH", "IPV4, 14, 0x4f, BAD_LENGTH",
                "IPV4, 22, 9, BAD_CHECKSUM",
        "IPV6, 14, 0x40, BAD_VERSION", "IPV6, 18, 1, BAD_LENGTH", "IPV4, 0, 4, OTHER_HOST",
                "IPV6, 6, 3, BAD_SOURCE_MAC",
        "IPV4, 12, 0x88, UNKNOWN_ETHERTYPE", "IPV4, 0, 1, MULTICAST", "IPV6, 0, 1, BROADCAST"
    })
    void aDamagedHeaderIsDroppedUnderItsName(Family family, int offset, int value, Drop reason) {
        byte[] frame = rig.frameFor("eth2", probe(farHost(family, 1)));
        frame[offset] = (byte) value;
        assertThat(rig.receive("eth2", frame)).isEmpty();
        rig.assertDropped(reason);
    }

    @BothFamilies
    void everyTruncationIsDropped(Family family) {
        byte[] frame = rig.frameFor("eth2", probe(farHost(family, 1)));
        for (int length = 0; length < frame.length; length++) {
            assertThat(rig.receive("eth2", Arrays.copyOf(frame, length))).isEmpty();
            rig.assertDropped(length < 14 ? Drop.BAD_FRAME : Drop.BAD_LENGTH);
        }
    }

    @Test
    void aTotalLengthBelowTheHeaderIsDropped() {
        ByteBuffer frame = ByteBuffer.wrap(rig.frameFor("eth2", probe(farHost(Family.IPV4, 1))));
        frame.putShort(16, (short) 19).putShort(24, (short) 0);
        frame.putShort(24, (short) ~Wire.sum(Arrays.copyOfRange(frame.array(), 14, 34), 0));
        assertThat(rig.receive("eth2", frame.array())).isEmpty();
        rig.assertDropped(Drop.BAD_LENGTH);
    }

    @Test
    void harmlessOptionsPassAndOthersAreRejected() {
        Wire packet = probe(farHost(Family.IPV4, 1));
        packet.options = new byte[] {1, (byte) 148, 4, 0, 0, 0, 0, 0};
        assertThat(only(rig.receive("eth2", packet))
                        .get(IpV4Packet.class)
                        .getHeader()
                        .hasValidChecksum(false))
                .isTrue();

        packet.options = new byte[] {(byte) 131, 7, 4, (byte) 192, 0, 2, 9, 0};
        assertThat(only(rig.receive("eth2", packet)).icmp()).isEqualTo("3/5");
        rig.assertDropped(Drop.SOURCE_ROUTE);

        for (byte[] recording : List.of(new byte[] {7, 3, 4, 0}, new byte[] {68, 4, 5, 0})) {
            packet.options = recording;
            assertThat(rig.receive("eth2", packet)).isEmpty();
            rig.assertDropped(Drop.RECORDING_OPTION);
        }

        packet.options = new byte[] {1, 7, 9, 4};
        assertThat(only(rig.receive("eth2", packet)).payload())
                .startsWith(12, 0)
                .satisfies(icmp -> assertThat(icmp[4]).isEqualTo((byte) 21));
        rig.assertDropped(Drop.BAD_OPTIONS);
    }

    @Test
    void fragmentsFitTheMtuAndCarryOnlyCopiedOptions() {
        setup.ip("eth0", Family.IPV4).mtu = OptionalInt.of(576);
        rig.apply();
        Wire packet = probe(farHost(Family.IPV4, 1));
        packet.options = new byte[] {(byte) 148, 4, 0, 0, 30, 3, 4, 0};
        packet.fragment = 100;
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        List<Sent> pieces = rig.receive("eth2", packet.sized(1500));
        for (Sent piece : pieces) {
            IpV4Packet.IpV4Header header = piece.get(IpV4Packet.class).getHeader();
            assertThat(header.hasValidChecksum(false)).isTrue();
            assertThat(header.getTtlAsInt()).isEqualTo(63);
            assertThat(header.getTotalLengthAsInt())
                    .isEqualTo(piece.bytes().length - 14)
                    .isLessThanOrEqualTo(576);
            assertThat(header.getFragmentOffset() * 8).isEqualTo(800 + data.size());
            assertThat(header.getMoreFragmentFlag()).isEqualTo(piece != pieces.getLast());
            assertThat(piece.payload())
                    .startsWith(data.size() == 0 ? packet.options : new byte[] {(byte) 148, 4, 0, 0, 1, 1, 1, 0});
            data.write(piece.payload(), 8, piece.payload().length - 8);
        }
        assertThat(pieces).hasSize(3);
        assertThat(data.toByteArray()).isEqualTo(packet.payload);
        assertThat(rig.count(Total.FORWARDED)).isEqualTo(1);
    }

    @BothFamilies
    void ecmpSpreadsFlowsAndKeepsEachOnOnePath(Family family) {
        rig.route(
                far(family, 1),
                list(hop(host(family, 0, 2), 1), hop(host(family, 1, 2), 1), hop(host(family, 2, 2), 1)));
        Map<MacAddress, Integer> shares = new HashMap<>();
        for (int port = 1; port <= 900; port++) {
            Wire packet = probe(farHost(family, 1));
            packet.payload = Wire.udp(port, 20);
            MacAddress path = rig.nextHopOf(packet);
            packet.payload = Wire.udp(port, 300);
            assertThat(rig.nextHopOf(packet)).isEqualTo(path);
            shares.merge(path, 1, Integer::sum);
        }
        assertThat(shares)
                .hasSize(3)
                .allSatisfy((path, flows) -> assertThat(flows).isBetween(240, 360));
    }

    @BothFamilies
    void ecmpKeepsTheFragmentsOfADatagramTogether(Family family) {
        rig.route(allFar(family), list(hop(host(family, 0, 2), 1), hop(host(family, 1, 2), 1)));
        Set<MacAddress> used = new HashSet<>();
        for (int network = 0; network < 50; network++) {
            Set<MacAddress> paths = probe(farHost(family, network)).sized(1400).fragments(200).stream()
                    .map(rig::nextHopOf)
                    .collect(Collectors.toSet());
            assertThat(paths).hasSize(1);
            used.addAll(paths);
        }
        assertThat(used).containsExactlyInAnyOrder(mac(0, 2), mac(1, 2));
    }

    @BothFamilies
    void unfinishedChecksumsAreFinishedOnlyOnPortsThatGetThem(Family family) {
        rig.port("veth").setUnfinishedChecksums(true);
        setup.links.put("veth", setup.links.remove("eth1"));
        rig.start();
        for (int protocol : new int[] {Wire.TCP, Wire.UDP}) {
            int field = protocol == Wire.TCP ? 16 : 6;
            Wire packet = probe(farHost(family, 1)).sized(301).with(wire -> wire.protocol = protocol);
            ByteBuffer.wrap(packet.payload).putShort(field, (short) packet.pseudoHeaderSum());
            assertThat(Wire.sum(only(rig.receive("veth", packet)).payload(), packet.pseudoHeaderSum()))
                    .isEqualTo(0xffff);
            assertThat(only(rig.receive("eth2", packet)).payload()).isEqualTo(packet.payload);
            packet.payload[field] ^= 1;
            assertThat(only(rig.receive("veth", packet)).payload())
                    .as("a wrong checksum stays wrong")
                    .isEqualTo(packet.payload);
        }
    }

    @Test
    void whatAFullPortRefusesIsCounted() {
        rig.port("eth0").setRoom(3);
        long before = rig.link("eth0").counters().outOctets();
        for (int i = 1; i <= 5; i++) {
            rig.port("eth2")
                    .inject(
                            0,
                            rig.frameFor("eth2", probe(farHost(Family.IPV4, 1)).sized(100 * i)));
        }
        assertThat(rig.advance(Duration.ZERO)).hasSize(3);
        assertThat(rig.link("eth0").counters().outOctets() - before).isEqualTo(114 + 214 + 314);
        assertThat(rig.drops()).isEqualTo(Map.of(Drop.TX_FULL, 2L));
        assertThat(rig.link("eth0").counters().outDiscards()).isEqualTo(2);
    }

    @Test
    void eachWorkerForwardsAndGetsItsHeldPacketsBack() {
        try (Rig three = new Rig(3, Rig.SMALL).start()) {
            IpAddress host = host(Family.IPV4, 0, 9);
            for (int worker = 0; worker < 3; worker++) {
                three.port("eth2").inject(worker, three.frameFor("eth2", probe(host)));
            }
            assertThat(only(three.advance(Duration.ZERO)).asksFor()).isEqualTo(host);
            assertThat(three.answer("eth0", host, mac(0, 9))).hasSize(3);
            assertThat(three.stepped.channel().lanes())
                    .allSatisfy(lane ->
                            assertThat(lane.counters().get(Total.FORWARDED)).isEqualTo(1));
        }
    }
}
