package io.ribway.control;

import static io.ribway.control.Setup.far;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.control.config.AdvertConfig;
import io.ribway.control.config.AdvertConfig.PrefixOptions;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pcap4j.packet.IcmpV6RouterAdvertisementPacket;
import org.pcap4j.packet.IcmpV6RouterAdvertisementPacket.IcmpV6RouterAdvertisementHeader;
import org.pcap4j.packet.IpV6NeighborDiscoveryMtuOption;
import org.pcap4j.packet.IpV6NeighborDiscoveryPrefixInformationOption;

class AdvertisementTest extends RigTest {
    private static final Prefix SUBNET = Prefix.parse("2001:db8:0:2::/64");
    private static final long SECOND = 1_000_000_000;

    @Test
    void everyFieldIsAsConfigured() {
        Prefix extra = Prefix.parse("2001:db8:aa::/56");
        setup.links.get("eth1").advert = new AdvertConfig(
                Duration.ofSeconds(3),
                Duration.ofSeconds(4),
                true,
                false,
                1400,
                12_345,
                678,
                33,
                9000,
                Map.of(extra, new PrefixOptions(0xffff_ffffL, 60, false, true)),
                Set.of());
        rig.apply();
        Sent sent = adverts(Duration.ofSeconds(2)).getFirst();
        IcmpV6RouterAdvertisementHeader advert = header(sent);
        assertThat(List.of(sent.port(), sent.source() + " > " + sent.destination(), sent.hopLimit()))
                .containsExactly("eth1", "fe80::ff:fe00:2 > ff02::1", 255);
        assertThat(List.of(advert.getManagedAddressConfigurationFlag(), advert.getOtherConfigurationFlag()))
                .containsExactly(true, false);
        assertThat(List.of(
                        advert.getCurHopLimitAsInt(),
                        advert.getRouterLifetimeAsInt(),
                        advert.getReachableTime(),
                        advert.getRetransTimer()))
                .containsExactly(33, 9000, 12_345, 678);
        assertThat(advert.getOptions().get(0).getRawData())
                .startsWith(1, 1)
                .endsWith(rig.port("eth1").mac().toBytes());
        assertThat(((IpV6NeighborDiscoveryMtuOption) advert.getOptions().get(1)).getMtu())
                .isEqualTo(1400);
        assertThat(prefixes(sent))
                .isEqualTo(
                        Map.of(SUBNET, PrefixOptions.DEFAULT, extra, new PrefixOptions(0xffff_ffffL, 60, false, true)));
    }

    @Test
    void aSuppressedPrefixAndAZeroMtuAreLeftOut() {
        advertise(Map.of(), Set.of(SUBNET));
        assertThat(header(adverts(Duration.ofSeconds(2)).getFirst()).getOptions())
                .hasSize(1);
    }

    @Test
    void manyPrefixesAreSplitOverSeveralAdvertisements() {
        Map<Prefix, PrefixOptions> many = new HashMap<>();
        IntStream.range(0, 100).forEach(i -> many.put(far(Family.IPV6, i), PrefixOptions.DEFAULT));
        advertise(many, Set.of(SUBNET));
        Map<Prefix, PrefixOptions> seen = new HashMap<>();
        assertThat(adverts(Duration.ofSeconds(2))).hasSize(3).allSatisfy(each -> {
            assertThat(each.bytes().length).isLessThanOrEqualTo(1514);
            seen.putAll(prefixes(each));
        });
        assertThat(seen).isEqualTo(many);
    }

    @Test
    void theFirstIntervalsAreShortAndTheRestRandomWithinTheLimits() {
        advertise(Map.of(), Set.of());
        List<Long> gaps = gaps(adverts(Duration.ofHours(10)));
        assertThat(gaps.subList(0, 3)).containsOnly(16 * SECOND);
        assertThat(gaps.subList(3, gaps.size()))
                .allSatisfy(gap -> assertThat(gap).isBetween(198 * SECOND, 600 * SECOND))
                .anyMatch(gap -> gap < 250 * SECOND)
                .anyMatch(gap -> gap > 550 * SECOND);
    }

    @Test
    void aSolicitationIsAnsweredWithinHalfASecondAndAFloodEveryThree() {
        advertise(Map.of(), Set.of());
        rig.advance(Duration.ofSeconds(100));
        Wire solicitation =
                new Wire(IpAddress.unspecified(Family.IPV6), IpAddress.parse("ff02::2")).icmp(133, 0, new byte[4]);
        assertThat(rig.receive("eth1", solicitation))
                .as("with the hop limit 64")
                .isEmpty();
        assertThat(adverts(Duration.ofSeconds(5))).isEmpty();

        solicitation.hopLimit = 255;
        rig.receive("eth0", solicitation);
        rig.receive("eth1", solicitation);
        assertThat(only(adverts(Duration.ofMillis(500))).port()).isEqualTo("eth1");
        List<Sent> flooded = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
            rig.port("eth1").inject(0, rig.frameFor("eth1", solicitation));
            flooded.addAll(adverts(Duration.ofMillis(10)));
        }
        assertThat(gaps(flooded))
                .hasSizeGreaterThan(6)
                .allSatisfy(gap -> assertThat(gap).isBetween(3 * SECOND, 3_510_000_000L));
    }

    @ParameterizedTest
    @ValueSource(strings = {"stop", "send-advertisements", "enabled", "ipv6", "removed", "forwarding"})
    void hostsAreToldWhenTheRouterCeasesToBeOne(String how) {
        advertise(Map.of(), Set.of());
        assertThat(header(only(adverts(Duration.ofSeconds(10)))).getRouterLifetimeAsInt())
                .isEqualTo(1800);
        switch (how) {
            case "stop" -> rig.stepped.router().stop();
            case "send-advertisements" -> setup.links.get("eth1").advert = null;
            case "enabled" -> setup.links.get("eth1").enabled = false;
            case "ipv6" -> setup.links.get("eth1").ip.remove(Family.IPV6);
            case "removed" -> setup.links.remove("eth1");
            default -> setup.ip("eth1", Family.IPV6).forwarding = false;
        }
        List<Sent> last = how.equals("stop") ? rig.takeSent() : rig.apply();
        assertThat(header(only(last.stream()
                                .filter(each -> each.icmp().equals("134/0"))
                                .toList()))
                        .getRouterLifetimeAsInt())
                .isZero();
    }

    @Test
    void groupsAreReportedAtTheStartAndOnAQueryInTheQueriersVersion() {
        byte[] solicitedNode = IpAddress.parse("ff02::1:ff00:1").toBytes();
        Sent report = rig.apply().stream()
                .filter(each -> each.icmp().equals("143/0"))
                .findFirst()
                .orElseThrow();
        assertThat(report.hopLimit()).isEqualTo(1);
        assertThat(report.payload())
                .containsSequence(solicitedNode)
                .containsSequence(IpAddress.parse("ff02::2").toBytes());
        rig.advance(Duration.ofSeconds(5));

        Wire query = new Wire(IpAddress.parse("fe80::9"), IpAddress.parse("ff02::1"));
        rig.receive(
                "eth0",
                query.icmp(
                        130, 0, ByteBuffer.allocate(24).putShort((short) 1000).array()));
        assertThat(only(rig.advance(Duration.ofSeconds(1))).icmp()).isEqualTo("143/0");
        rig.receive(
                "eth0",
                query.icmp(
                        130, 0, ByteBuffer.allocate(20).putShort((short) 1000).array()));
        assertThat(rig.advance(Duration.ofSeconds(1)))
                .extracting(each -> each.icmp() + " " + each.destination())
                .containsExactly("131/0 ff02::2", "131/0 ff02::1:ff00:0", "131/0 ff02::1:ff00:1");
    }

    private void advertise(Map<Prefix, PrefixOptions> prefixes, Set<Prefix> suppressed) {
        setup.links.get("eth1").advert = new AdvertConfig(
                Duration.ofSeconds(198),
                Duration.ofSeconds(600),
                false,
                false,
                0,
                0,
                0,
                64,
                1800,
                prefixes,
                suppressed);
        rig.apply();
    }

    private List<Sent> adverts(Duration time) {
        return rig.advance(time).stream()
                .filter(each -> each.icmp().equals("134/0"))
                .toList();
    }

    private static List<Long> gaps(List<Sent> sent) {
        return IntStream.range(1, sent.size())
                .mapToObj(i -> sent.get(i).timeNs() - sent.get(i - 1).timeNs())
                .toList();
    }

    private static IcmpV6RouterAdvertisementHeader header(Sent sent) {
        return sent.get(IcmpV6RouterAdvertisementPacket.class).getHeader();
    }

    private static Map<Prefix, PrefixOptions> prefixes(Sent sent) {
        Map<Prefix, PrefixOptions> prefixes = new HashMap<>();
        for (var option : header(sent).getOptions()) {
            if (option instanceof IpV6NeighborDiscoveryPrefixInformationOption info) {
                prefixes.put(
                        Prefix.of(Sent.address(info.getPrefix()), info.getPrefixLengthAsInt()),
                        new PrefixOptions(
                                info.getValidLifetimeAsLong(),
                                info.getPreferredLifetimeAsLong(),
                                info.getOnLinkFlag(),
                                info.getAddressConfigurationFlag()));
            }
        }
        return prefixes;
    }
}
