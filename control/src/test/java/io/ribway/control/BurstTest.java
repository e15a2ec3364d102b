package io.ribway.control;

import static io.ribway.control.Rig.probe;
import static io.ribway.control.Setup.far;
import static io.ribway.control.Setup.farHost;
import static io.ribway.control.Setup.host;
import static io.ribway.control.Setup.mac;
import static io.ribway.control.Setup.via;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.control.config.InterfaceConfig;
import io.ribway.control.config.RouteEdit;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fib.FibCapacity;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.ip.Prefix;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only long bursts show, and what a worker remembers from one burst to the next. */
class BurstTest extends RigTest {
    private static final int NETWORKS = 3;

    @ParameterizedTest
    @ValueSource(ints = {40, 256, 600})
    void aBurstOfAllKindsLeavesAndIsCountedLikeItsFramesOneByOne(int count) {
        setup.links.remove("eth1");
        setup.add("eth0.10", 1).link = new InterfaceConfig.Vlan("eth0", 10);
        setup.ip("eth0.10", Family.IPV6).forwarding = false;
        rig.start();
        for (Family family : Family.values()) {
            IntStream.range(0, NETWORKS).forEach(link -> rig.route(far(family, link), via(host(family, link, 2))));
        }
        Random random = new Random(count);
        List<byte[]> frames =
                Stream.generate(() -> anyFrame(random)).limit(count).toList();

        long[] atStart = counters();
        List<Sent> singly = new ArrayList<>();
        frames.forEach(frame -> singly.addAll(rig.receive("eth0", frame)));
        Map<Drop, Long> droppedSingly = rig.drops();
        long[] between = counters();
        List<Sent> together = receiveAll("eth0", frames);

        assertThat(singly).hasSizeGreaterThan(count / 3);
        assertThat(byPortAndFamily(together)).isEqualTo(byPortAndFamily(singly));
        assertThat(rig.drops()).isEqualTo(droppedSingly).containsKey(Drop.FORWARDING_DISABLED);
        assertThat(difference(between, counters())).isEqualTo(difference(atStart, between));
    }

    @BothFamilies
    void aFullBurstCanLeaveByOnePort(Family family) {
        rig.start();
        rig.route(far(family, 0), via(host(family, 0, 2)));
        byte[] frame = rig.frameFor("eth2", probe(farHost(family, 0)).sized(1500));
        long before = rig.link("eth0").counters().outOctets();

        assertThat(receiveAll("eth2", Stream.generate(() -> frame).limit(256).toList()))
                .hasSize(256);
        assertThat(rig.link("eth0").counters().outOctets() - before).isEqualTo(256L * frame.length);
    }

    @BothFamilies
    void theNextPacketFollowsEachChangeToItsNeighborAndItsInterface(Family family) {
        rig.start();
        rig.route(far(family, 0), via(host(family, 0, 2)));
        Wire packet = probe(farHost(family, 0)).sized(1400);
        assertThat(rig.nextHopOf(packet)).isEqualTo(mac(0, 2));

        setup.ip("eth0", family).neighbors.put(host(family, 0, 2), mac(0, 7));
        rig.apply();
        assertThat(rig.nextHopOf(packet)).isEqualTo(mac(0, 7));

        setup.ip("eth0", family).mtu = OptionalInt.of(1300);
        rig.apply();
        assertThat(rig.receive("eth2", packet)).isNotEmpty().allMatch(sent -> sent.bytes().length <= 1314);
        rig.drops();

        setup.ip("eth0", family).forwarding = false;
        rig.apply();
        assertThat(rig.nextHopOf(packet.sized(100))).isNull();
        rig.assertDropped(Drop.FORWARDING_DISABLED);
    }

    @BothFamilies
    void theNextPacketFollowsAChangeToNothingButItsInterface(Family family) {
        rig.start();
        rig.route(far(family, 0), via(host(family, 0, 2)));
        assertThat(rig.nextHopOf(farHost(family, 0))).isEqualTo(mac(0, 2));

        int egress = rig.link("eth0").index();
        rig.stepped.tables().interfaces().setFlags(egress, InterfaceTable.enabledFlag(family));

        assertThat(rig.nextHopOf(farHost(family, 0))).isNull();
        rig.assertDropped(Drop.FORWARDING_DISABLED);
    }

    @BothFamilies
    void theNextPacketFollowsAGatewayThatAnnouncesAnotherMacAddress(Family family) {
        IpAddress gateway = host(family, 0, 9);
        rig.start();
        rig.route(far(family, 0), via(gateway));
        rig.answer("eth0", gateway, mac(0, 9));
        assertThat(rig.nextHopOf(farHost(family, 0))).isEqualTo(mac(0, 9));

        rig.answer("eth0", gateway, mac(0, 10));

        assertThat(rig.nextHopOf(farHost(family, 0))).isEqualTo(mac(0, 10));
    }

    @Test
    void thousandsOfNextHopsEachGetTheirOwnPackets() {
        int count = 2500;
        List<RouteEdit> routes = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            IpAddress gateway = host(Family.IPV6, 0, 16 + i);
            setup.ip("eth0", Family.IPV6).neighbors.put(gateway, numbered(i));
            routes.add(new RouteEdit("st0", Prefix.of(farHost(Family.IPV6, i), 64), via(gateway)));
        }
        try (Rig large = new Rig(1, new FibCapacity(1, 4096, 4096, 4096, 8192))) {
            large.setup.links.putAll(setup.links);
            large.start().apply(routes.toArray(RouteEdit[]::new));
            List<Integer> order =
                    new Random(1).ints(2 * count, 0, count).boxed().toList();
            order.forEach(i -> large.port("eth2").inject(0, large.frameFor("eth2", probe(farHost(Family.IPV6, i)))));

            assertThat(large.advance(Duration.ZERO))
                    .extracting(Sent::to)
                    .containsExactlyElementsOf(
                            order.stream().map(BurstTest::numbered).toList());
        }
    }

    /** None makes the router send anything of its own. */
    private byte[] anyFrame(Random random) {
        Family family = Family.values()[random.nextInt(2)];
        Wire packet = new Wire(host(family, 0, 2), farHost(family, random.nextInt(NETWORKS)));
        byte[] frame = rig.frameFor("eth0", packet.sized(60 + random.nextInt(400)));
        return switch (random.nextInt(12)) {
            case 0, 1, 2 -> Wire.tag(frame, 10);
            case 3 -> Wire.tag(frame, 11);
            case 4 -> Arrays.copyOf(frame, random.nextInt(frame.length));
            case 5 -> Arrays.copyOf(frame, frame.length + 6);
            default -> frame;
        };
    }

    private List<Sent> receiveAll(String port, List<byte[]> frames) {
        frames.forEach(frame -> rig.port(port).inject(0, frame));
        return rig.advance(Duration.ZERO);
    }

    private long[] counters() {
        return Stream.of("eth0", "eth0.10", "eth2")
                .map(name -> rig.link(name).counters())
                .flatMapToLong(
                        each -> LongStream.of(each.inOctets(), each.inUnicast(), each.outOctets(), each.outUnicast()))
                .toArray();
    }

    private static List<Long> difference(long[] before, long[] after) {
        return IntStream.range(0, before.length)
                .mapToObj(i -> after[i] - before[i])
                .toList();
    }

    private static Map<String, List<String>> byPortAndFamily(List<Sent> sent) {
        return sent.stream()
                .collect(groupingBy(
                        each -> each.port() + each.destination().family(),
                        mapping(each -> HexFormat.of().formatHex(each.bytes()), toList())));
    }

    private static MacAddress numbered(int number) {
        return new MacAddress(0x0200_0002_0000L + number);
    }
}
