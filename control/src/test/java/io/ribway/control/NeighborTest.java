package io.ribway.control;

import static io.ribway.control.Rig.probe;
import static io.ribway.control.Setup.far;
import static io.ribway.control.Setup.farHost;
import static io.ribway.control.Setup.host;
import static io.ribway.control.Setup.mac;
import static io.ribway.control.Setup.via;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.control.state.InterfaceState.AddressStatus;
import io.ribway.control.state.InterfaceState.Reachability;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.Total;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pcap4j.packet.ArpPacket;
import org.pcap4j.packet.IcmpV6NeighborAdvertisementPacket;

class NeighborTest extends RigTest {
    private static final IpAddress NOBODY = IpAddress.unspecified(Family.IPV6);
    private static final IpAddress ROUTER = host(Family.IPV6, 0, 1);
    private static final IpAddress ROUTERS_GROUP = IpAddress.parse("ff02::1:ff00:1");
    private static final IpAddress ALL_NODES = IpAddress.parse("ff02::1");
    private static final MacAddress GROUP_MAC = MacAddress.parse("33:33:ff:00:00:01");

    @BothFamilies
    void packetsWaitForTheAnswerAndLeaveInOrder(Family family) {
        rig.start();
        IpAddress host = host(family, 0, 9);
        Sent question = only(rig.receive("eth2", probe(host).sized(100)));
        assertThat(question.asksFor()).isEqualTo(host);
        assertThat(question.to().toString()).isEqualTo(pick(family, "ff:ff:ff:ff:ff:ff", "33:33:ff:00:00:09"));
        assertThat(rig.receive("eth2", probe(host).sized(101))).isEmpty();
        assertThat(rig.count(Total.HELD)).isEqualTo(2);

        List<Sent> released = rig.answer("eth0", host, mac(0, 9));
        assertThat(released).extracting(each -> each.bytes().length).containsExactly(114, 115);
        assertThat(released).extracting(Sent::hopLimit).containsOnly(63);
        assertThat(rig.nextHopOf(host)).isEqualTo(mac(0, 9));
    }

    @BothFamilies
    void afterThreeUnansweredQuestionsTheSenderIsTold(Family family) {
        rig.start();
        IpAddress host = host(family, 0, 9);
        rig.receive("eth2", probe(host));
        assertThat(rig.advance(Duration.ofMillis(2999)))
                .extracting(Sent::asksFor)
                .containsExactly(host, host);
        assertThat(only(rig.advance(Duration.ofMillis(1))).icmp()).isEqualTo(pick(family, "3/1", "1/3"));
        rig.assertDropped(Drop.NEIGHBOR_UNREACHABLE);
        assertThat(rig.neighbor("eth0", host)).isNull();
    }

    @BothFamilies
    void anEntryGoesThroughTheReachabilityStates(Family family) {
        rig.start();
        IpAddress host = host(family, 0, 9);
        rig.receive("eth2", probe(host));
        assertThat(rig.neighbor("eth0", host)).isEqualTo(Reachability.INCOMPLETE);
        rig.answer("eth0", host, mac(0, 9));
        rig.advance(Duration.ofMillis(14_999));
        assertThat(rig.neighbor("eth0", host)).isEqualTo(Reachability.REACHABLE);
        assertThat(rig.advance(Duration.ofSeconds(60))).isEmpty();
        assertThat(rig.neighbor("eth0", host)).isEqualTo(Reachability.STALE);

        assertThat(rig.nextHopOf(host)).isEqualTo(mac(0, 9));
        rig.advance(Duration.ofSeconds(1));
        assertThat(rig.neighbor("eth0", host)).isEqualTo(Reachability.DELAY);
        assertThat(only(rig.advance(Duration.ofSeconds(5))).to()).isEqualTo(mac(0, 9));
        assertThat(rig.neighbor("eth0", host)).isEqualTo(Reachability.PROBE);
        assertThat(rig.nextHopOf(host)).isEqualTo(mac(0, 9));
        assertThat(rig.advance(Duration.ofSeconds(3))).extracting(Sent::asksFor).containsExactly(host, host);
        assertThat(rig.neighbor("eth0", host)).isNull();
    }

    @BothFamilies
    void anUnusedEntryIsForgottenAndAStaticOneNever(Family family) {
        rig.start();
        rig.receive("eth2", probe(host(family, 0, 9)));
        rig.answer("eth0", host(family, 0, 9), mac(0, 9));
        rig.answer("eth0", host(family, 0, 2), mac(0, 66));
        assertThat(rig.advance(Duration.ofHours(1))).isEmpty();
        assertThat(rig.neighbor("eth0", host(family, 0, 9))).isNull();
        assertThat(rig.nextHopOf(host(family, 0, 2))).isEqualTo(mac(0, 2));

        setup.ip("eth0", family).neighbors.clear();
        rig.apply();
        assertThat(only(rig.receive("eth2", probe(host(family, 0, 2)))).asksFor())
                .isEqualTo(host(family, 0, 2));
    }

    @BothFamilies
    void aGatewayIsResolvedBeforeItIsNeededAndKeptFresh(Family family) {
        rig.start();
        IpAddress gateway = host(family, 0, 9);
        assertThat(only(rig.route(far(family, 1), via(gateway))).asksFor()).isEqualTo(gateway);
        assertThat(rig.advance(Duration.ofSeconds(30))).hasSizeGreaterThan(10);
        assertThat(rig.neighbor("eth0", gateway)).isEqualTo(Reachability.FAILED);
        rig.answer("eth0", gateway, mac(0, 9));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 9));
        assertThat(rig.advance(Duration.ofSeconds(52)).getFirst().to()).isEqualTo(mac(0, 9));
    }

    @BothFamilies
    void aNeighboursQueueIsBounded(Family family) {
        rig.start();
        for (int i = 0; i < 100; i++) {
            rig.receive("eth2", probe(host(family, 0, 9)).sized(100 + i));
        }
        assertThat(rig.drops()).isEqualTo(Map.of(Drop.NEIGHBOR_QUEUE_FULL, 36L));
        assertThat(rig.answer("eth0", host(family, 0, 9), mac(0, 9)).getFirst().bytes())
                .hasSize(150);
    }

    @Test
    void aScanStaysBoundedAndLocksOutNoHost() {
        rig.start();
        for (int i = 0; i < 20_000; i++) {
            rig.port("eth2").inject(0, rig.frameFor("eth2", probe(IpAddress.ipv6(ROUTER.high(), 0x1000 + i / 8))));
            rig.advance(Duration.ofNanos(100_000));
            assertThat(rig.count(Total.HELD)).isLessThanOrEqualTo(4096);
        }
        assertThat(rig.link("eth0").ip().get(Family.IPV6).neighbors()).hasSize(1025);
        rig.receive("eth2", probe(host(Family.IPV6, 0, 9)));
        rig.answer("eth0", host(Family.IPV6, 0, 9), mac(0, 9));
        assertThat(rig.nextHopOf(host(Family.IPV6, 0, 9))).isEqualTo(mac(0, 9));
    }

    @Test
    void theForwarderAnswersArpWithoutTheControlThread() {
        rig.start();
        IpAddress host = host(Family.IPV4, 0, 9);
        rig.port("eth0").inject(0, Wire.arp(1, MacAddress.BROADCAST, mac(0, 9), host, host(Family.IPV4, 0, 1)));
        rig.port("eth0").inject(0, Wire.arp(1, MacAddress.BROADCAST, mac(0, 9), host, host(Family.IPV4, 1, 1)));
        rig.stepped.forwarder().step();
        ArpPacket.ArpHeader reply = only(rig.takeSent()).get(ArpPacket.class).getHeader();
        assertThat(reply.getOperation().value()).isEqualTo((short) 2);
        assertThat(reply.getSrcHardwareAddr())
                .hasToString(rig.port("eth0").mac().toString());
        assertThat(Sent.address(reply.getSrcProtocolAddr())).isEqualTo(host(Family.IPV4, 0, 1));
        assertThat(Sent.address(reply.getDstProtocolAddr())).isEqualTo(host);
        rig.advance(Duration.ZERO);
        assertThat(rig.nextHopOf(host)).isEqualTo(mac(0, 9));

        rig.receive("eth0", Wire.arp(1, MacAddress.BROADCAST, mac(0, 10), host, host));
        assertThat(rig.nextHopOf(host)).as("after a gratuitous ARP").isEqualTo(mac(0, 10));
    }

    @Test
    void theForwarderAnswersSolicitationsWithoutTheControlThread() {
        rig.start();
        IpAddress host = host(Family.IPV6, 0, 9);
        rig.port("eth0")
                .inject(
                        0,
                        Wire.nd(135, 0, host, ROUTERS_GROUP, ROUTER, mac(0, 9)).frame(GROUP_MAC, mac(0, 9)));
        rig.stepped.forwarder().step();
        Sent reply = only(rig.takeSent());
        var header = reply.get(IcmpV6NeighborAdvertisementPacket.class).getHeader();
        assertThat(List.of(reply.icmp(), reply.hopLimit(), reply.to(), reply.destination()))
                .containsExactly("136/0", 255, mac(0, 9), host);
        assertThat(List.of(header.getRouterFlag(), header.getSolicitedFlag(), header.getOverrideFlag()))
                .containsOnly(true);
        assertThat(reply.payload()).endsWith(rig.port("eth0").mac().toBytes());
    }

    @Test
    void invalidSolicitationsAreDropped() {
        rig.start();
        IpAddress host = host(Family.IPV6, 0, 9);
        Supplier<Wire> good = () -> Wire.nd(135, 0, host, ROUTERS_GROUP, ROUTER, mac(0, 9));
        byte[] body = Arrays.copyOfRange(good.get().payload, 4, 32);
        byte[] emptyOption = body.clone();
        emptyOption[21] = 0;
        for (Wire bad : List.of(
                good.get().with(wire -> wire.hopLimit = 254),
                good.get().with(wire -> wire.payload[2]++),
                good.get().icmp(135, 1, body),
                good.get().icmp(135, 0, emptyOption),
                good.get().icmp(135, 0, Arrays.copyOf(body, 19)),
                Wire.nd(135, 0, host, ROUTERS_GROUP, ALL_NODES, null),
                Wire.nd(135, 0, host, ROUTERS_GROUP, ROUTER, MacAddress.BROADCAST),
                Wire.nd(135, 0, NOBODY, ROUTERS_GROUP, ROUTER, mac(0, 9)),
                Wire.nd(135, 0, NOBODY, ALL_NODES, ROUTER, null),
                Wire.nd(136, 0x40, host, ALL_NODES, host, mac(0, 9)))) {
            assertThat(rig.receive("eth0", bad)).isEmpty();
            rig.assertDropped(Drop.BAD_NEIGHBOR_MESSAGE);
        }
    }

    @Test
    void onlyAnOverridingAdvertisementChangesAKnownAddress() {
        rig.start();
        IpAddress host = host(Family.IPV6, 0, 9);
        rig.receive("eth0", Wire.nd(136, 0x20, host, ALL_NODES, host, mac(0, 9)));
        assertThat(rig.neighbor("eth0", host)).as("unasked").isNull();
        rig.receive("eth2", probe(host));
        rig.answer("eth0", host, mac(0, 9));

        rig.receive("eth0", Wire.nd(136, 0, host, ALL_NODES, host, mac(0, 10)));
        assertThat(rig.neighbor("eth0", host)).isEqualTo(Reachability.STALE);
        assertThat(rig.nextHopOf(host)).isEqualTo(mac(0, 9));
        rig.receive("eth0", Wire.nd(136, 0x20, host, ALL_NODES, host, mac(0, 10)));
        assertThat(rig.nextHopOf(host)).isEqualTo(mac(0, 10));
    }

    @Test
    void anAddressIsProbedAsOftenAsConfiguredAndDefendedOnlyThen() {
        setup.links.get("eth0").dadTransmits = 3;
        rig.apply();
        assertThat(status(ROUTER)).isEqualTo(AddressStatus.TENTATIVE);
        assertThat(rig.receive("eth0", Wire.nd(135, 0, host(Family.IPV6, 0, 9), ROUTERS_GROUP, ROUTER, mac(0, 9))))
                .isEmpty();
        assertThat(rig.receive("eth0", new Wire(host(Family.IPV6, 0, 2), ROUTER).echo(8)))
                .isEmpty();
        assertThat(rig.advance(Duration.ofSeconds(4)))
                .filteredOn(each -> ROUTER.equals(each.asksFor()))
                .extracting(Sent::source)
                .containsExactly(NOBODY, NOBODY, NOBODY);
        assertThat(status(ROUTER)).isEqualTo(AddressStatus.PREFERRED);
        assertThat(status(IpAddress.parse("fe80::ff:fe00:1"))).isEqualTo(AddressStatus.PREFERRED);

        Sent defence = only(rig.receive("eth0", Wire.nd(135, 0, NOBODY, ROUTERS_GROUP, ROUTER, null)));
        assertThat(defence.destination()).isEqualTo(ALL_NODES);
        assertThat(defence.get(IcmpV6NeighborAdvertisementPacket.class)
                        .getHeader()
                        .getSolicitedFlag())
                .isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDuplicateAddressIsLeftToItsOwner(boolean ownerIsProbingToo) {
        rig.apply();
        rig.receive(
                "eth0",
                ownerIsProbingToo
                        ? Wire.nd(135, 0, NOBODY, ROUTERS_GROUP, ROUTER, null)
                        : Wire.nd(136, 0x20, ROUTER, ALL_NODES, ROUTER, mac(0, 9)));
        rig.advance(Duration.ofSeconds(5));
        assertThat(status(ROUTER)).isEqualTo(AddressStatus.DUPLICATE);
        assertThat(rig.log).anyMatch(line -> line.contains(ROUTER + " is a duplicate"));
        assertThat(only(rig.receive("eth2", probe(ROUTER).echo(8))).asksFor()).isEqualTo(ROUTER);
    }

    @Test
    void anIpv4AddressIsAnnouncedAndAConflictReported() {
        IpAddress own = host(Family.IPV4, 0, 1);
        assertThat(rig.apply()).anyMatch(each -> own.equals(each.asksFor()));
        rig.receive("eth0", Wire.arp(2, MacAddress.BROADCAST, mac(0, 9), own, own));
        assertThat(rig.log).contains("eth0: " + mac(0, 9) + " also claims the router's address 192.0.2.1");
        assertThat(rig.neighbor("eth0", own)).isNull();
    }

    private AddressStatus status(IpAddress address) {
        return rig.link("eth0").ip().get(Family.IPV6).addresses().stream()
                .filter(each -> each.address().address().equals(address))
                .findFirst()
                .orElseThrow()
                .status();
    }
}
