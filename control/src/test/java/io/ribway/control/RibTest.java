package io.ribway.control;

import static io.ribway.control.Setup.allFar;
import static io.ribway.control.Setup.far;
import static io.ribway.control.Setup.farHost;
import static io.ribway.control.Setup.hop;
import static io.ribway.control.Setup.host;
import static io.ribway.control.Setup.list;
import static io.ribway.control.Setup.mac;
import static io.ribway.control.Setup.via;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.control.config.ChangeRefusedException;
import io.ribway.control.config.NextHop;
import io.ribway.control.config.NextHops;
import io.ribway.control.config.RouteEdit;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.rib.Origin;
import io.ribway.control.rib.RouteSource;
import io.ribway.control.state.RibState;
import io.ribway.control.state.RouteState;
import io.ribway.control.state.RouteState.Repair;
import io.ribway.control.state.RouteState.Via;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fib.Fib;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RibTest extends RigTest {
    @BeforeEach
    void start() {
        rig.start();
    }

    @BothFamilies
    void eachSubnetHasADirectRouteWhileItsLinkIsUp(Family family) {
        assertThat(rig.routes(family))
                .hasSize(3)
                .allSatisfy(route -> assertThat(List.of(route.protocol(), route.preference(), route.active()))
                        .containsExactly("direct", 0, true));
        rig.carrier("eth1", false);
        assertThat(rig.routes(family))
                .extracting(route -> route.nextHops().hops().getFirst().outgoingInterface())
                .containsExactly("eth0", "eth2");
        rig.carrier("eth1", true);
        assertThat(rig.nextHopOf(host(family, 1, 2))).isEqualTo(mac(1, 2));
    }

    @BothFamilies
    void theLowestRoutePreferenceIsActive(Family family) throws ChangeRefusedException {
        Prefix subnet = rig.routes(family).getFirst().prefix();
        rig.route(subnet, via(host(family, 1, 2)));
        rig.stepped.router().load(source(new Origin("bgp", "peer", 20), subnet, via(host(family, 2, 2))));
        assertThat(rig.routes(family).subList(0, 3))
                .extracting(route -> route.protocol() + " " + route.preference() + " " + route.active())
                .containsExactly("direct 0 true", "static 5 false", "bgp 20 false");
        rig.carrier("eth0", false);
        assertThat(rig.nextHopOf(host(family, 0, 2))).isEqualTo(mac(1, 2));
        rig.carrier("eth1", false);
        assertThat(rig.nextHopOf(host(family, 0, 2))).isEqualTo(mac(2, 2));
        assertThat(rig.state()
                        .activeRoute(RouterConfig.masterRib(family), host(family, 0, 2))
                        .orElseThrow()
                        .metric())
                .hasValue(77);
    }

    @BothFamilies
    void staticInstancesKeepTheirOwnRoutes(Family family) {
        setup.addInstance("st1");
        rig.apply(new RouteEdit("st1", far(family, 1), via(host(family, 1, 2))));
        rig.route(far(family, 1), via(host(family, 0, 2)));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 2));
        setup.instances.remove("st0");
        rig.apply();
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(1, 2));
        assertThat(rig.routes(family)).hasSize(4);
    }

    @BothFamilies
    void aNextHopIsAnAddressAnInterfaceOrBoth(Family family) {
        IpAddress offSubnet = IpAddress.parse(pick(family, "198.19.0.1", "fe80::77"));
        setup.ip("eth1", family).neighbors.put(offSubnet, mac(1, 77));
        setup.ip("eth1", family).neighbors.put(farHost(family, 2), mac(1, 78));
        rig.route(far(family, 1), new NextHops.Simple(NextHop.of("eth1", offSubnet, 1)));
        rig.route(far(family, 2), new NextHops.Simple(NextHop.of("eth1", null, 1)));
        rig.route(far(family, 3), via(farHost(family, 2)));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(1, 77));
        assertThat(rig.nextHopOf(farHost(family, 2))).isEqualTo(mac(1, 78));
        assertThat(rig.nextHopOf(farHost(family, 3))).isEqualTo(mac(1, 78));
    }

    @BothFamilies
    void aRecursiveNextHopFollowsEveryChangeOfItsLongestMatch(Family family) {
        rig.route(far(family, 1), via(farHost(family, 2)));
        assertThat(rig.routeTo(far(family, 1)).active()).isFalse();
        rig.route(everything(family), via(host(family, 0, 2)));
        assertThat(rig.routeTo(far(family, 1)).active()).isTrue();
        rig.route(far(family, 3), via(host(family, 1, 2)));
        rig.route(far(family, 2), via(farHost(family, 3)));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(1, 2));
        rig.carrier("eth1", false);
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 2));
        rig.route(far(family, 2), NextHops.Special.BLACKHOLE);
        assertThat(rig.nextHopOf(farHost(family, 1))).isNull();
        rig.assertDropped(Drop.BLACKHOLE);
    }

    @BothFamilies
    void aLongerRouteInsideASubnetTakesItsNextHopsAlongUnlessItLeadsToItself(Family family) {
        IpAddress gateway = host(family, 0, 2);
        rig.route(far(family, 1), via(gateway));
        rig.route(Prefix.host(gateway), via(host(family, 1, 2)));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(1, 2));
        rig.route(Prefix.host(gateway), via(gateway));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 2));
        assertThat(rig.routeTo(Prefix.host(gateway)).active()).isTrue();
    }

    @BothFamilies
    void aLoopIsInactiveAndOthersResolvePastIt(Family family) {
        rig.route(everything(family), via(host(family, 0, 2)));
        rig.route(far(family, 1), via(farHost(family, 2)));
        rig.route(far(family, 2), via(farHost(family, 1)));
        rig.route(far(family, 3), via(farHost(family, 3)));
        rig.route(far(family, 4), via(farHost(family, 3)));
        rig.route(far(family, 5), via(host(family, 0, 1)));
        assertThat(IntStream.rangeClosed(1, 5)
                        .mapToObj(n -> rig.routeTo(far(family, n)).active()))
                .containsExactly(false, false, false, true, false);

        rig.route(far(family, 2), via(host(family, 1, 2)));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(1, 2));
    }

    @BothFamilies
    void aNextHopThatLeadsBackToItsOwnRouteIsNotInUse(Family family) {
        rig.route(far(family, 1), list(hop(farHost(family, 1), 1), hop(host(family, 1, 2), 2)));
        assertThat(rig.routeTo(far(family, 1)).inUse())
                .extracting(each -> each.hop().preference())
                .containsExactly(2L);
    }

    @BothFamilies
    void theMostPreferredReachableNextHopWinsAndTheNextBestRepairsIt(Family family) {
        rig.route(everything(family), via(host(family, 2, 2)));
        NextHop sameNeighbor = NextHop.of("eth0", host(family, 0, 2), 15);
        rig.route(
                far(family, 1),
                list(
                        hop(host(family, 2, 2), 30),
                        sameNeighbor,
                        hop(host(family, 0, 2), 10),
                        hop(host(family, 1, 2), 20)));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 2));
        assertThat(rig.routeTo(far(family, 1)).inUse())
                .singleElement()
                .extracting(RouteState.Hop::repair)
                .isEqualTo(new Repair(new Via("eth1", host(family, 1, 2)), 20));

        rig.carrier("eth0", false);
        assertThat(rig.nextHopOf(farHost(family, 1)))
                .as("not by way of the default route")
                .isEqualTo(mac(1, 2));
        assertThat(rig.routeTo(far(family, 1)).inUse().getFirst().repair().metric())
                .isEqualTo(30);
    }

    @BothFamilies
    void equalNextHopsShareAndEachHasARepairPathThatRecursionInherits(Family family) {
        rig.route(
                far(family, 1),
                list(hop(host(family, 0, 2), 1), hop(host(family, 1, 2), 1), hop(host(family, 2, 2), 2)));
        rig.route(far(family, 2), via(farHost(family, 1)));
        Repair repair = new Repair(new Via("eth2", host(family, 2, 2)), 2);
        assertThat(rig.routeTo(far(family, 1)).inUse())
                .extracting(RouteState.Hop::repair)
                .containsExactly(repair, repair);
        assertThat(rig.routeTo(far(family, 2)).inUse()).singleElement().satisfies(hop -> {
            assertThat(hop.via()).extracting(Via::outgoingInterface).containsExactly("eth0", "eth1");
            assertThat(hop.repair()).isEqualTo(repair);
        });
    }

    @BothFamilies
    void tagsAreThoseOfTheNextHopsInUseAndSplitNoGroup(Family family) {
        for (int network = 1; network <= 2; network++) {
            rig.route(
                    far(family, network),
                    list(
                            new NextHop(null, host(family, 0, 2), 1, network, OptionalLong.of(0xffff_ffffL), null),
                            new NextHop(null, host(family, 1, 2), 2, 50, OptionalLong.empty(), null)));
        }
        Fib fib = rig.stepped.tables().fib();
        assertThat(fib.lookup(0, farHost(family, 1))).isEqualTo(fib.lookup(0, farHost(family, 2)));
        assertThat(rig.routeTo(far(family, 2)).tags()).containsExactly(2L);
        assertThat(rig.routeTo(far(family, 2)).applicationTag()).hasValue(0xffff_ffffL);
        rig.carrier("eth0", false);
        assertThat(rig.routeTo(far(family, 2)).tags()).containsExactly(50L);
    }

    @BothFamilies
    void lastUpdatedMovesOnlyWhenTheRouteOrItsPathsDo(Family family) {
        NextHops two = list(hop(host(family, 0, 2), 1), hop(host(family, 1, 2), 2));
        rig.route(far(family, 1), two);
        rig.advance(Duration.ofSeconds(10));
        rig.route(far(family, 1), two);
        rig.route(far(family, 2), two);
        rig.carrier("eth2", false);
        assertThat(rig.routeTo(far(family, 1)).lastUpdated()).isEqualTo(Rig.START.plusSeconds(5));
        assertThat(rig.routeTo(far(family, 2)).lastUpdated()).isEqualTo(Rig.START.plusSeconds(15));
        rig.advance(Duration.ofSeconds(10));
        rig.carrier("eth0", false);
        assertThat(rig.routeTo(far(family, 1)).lastUpdated()).isEqualTo(Rig.START.plusSeconds(25));
    }

    @BothFamilies
    void theActiveRouteSkipsInactiveOnes(Family family) {
        String rib = RouterConfig.masterRib(family);
        assertThat(rig.state().activeRoute(rib, farHost(family, 1))).isEmpty();
        rig.route(far(family, 1), via(host(family, 0, 2)));
        rig.route(allFar(family), via(host(family, 1, 2)));
        assertThat(rig.state()
                        .activeRoute(rib, farHost(family, 1))
                        .orElseThrow()
                        .prefix())
                .isEqualTo(far(family, 1));
        rig.carrier("eth0", false);
        assertThat(rig.state()
                        .activeRoute(rib, farHost(family, 1))
                        .orElseThrow()
                        .prefix())
                .isEqualTo(allFar(family));
    }

    @BothFamilies
    void statisticsCountEachProtocolAndMemoryComesBack(Family family) {
        RibState before = rig.state().ribs().get(family.ordinal());
        for (int network = 0; network < 100; network++) {
            rig.route(far(family, network), via(host(family, 0, network < 70 ? 2 : 1)));
        }
        RibState loaded = rig.state().ribs().get(family.ordinal());
        assertThat(loaded.protocols())
                .extracting(each -> each.protocol() + " " + each.routes() + " " + each.activeRoutes())
                .containsExactly("direct 3 3", "static 100 70");
        assertThat(loaded.memoryBytes())
                .isGreaterThan(
                        before.memoryBytes() + loaded.protocols().getLast().memoryBytes());
        setup.instances.clear();
        rig.apply();
        RibState after = rig.state().ribs().get(family.ordinal());
        assertThat(after.protocols()).isEqualTo(before.protocols());
        assertThat(after.memoryBytes() - after.fibBytes()).isEqualTo(before.memoryBytes() - before.fibBytes());
    }

    @BothFamilies
    void pagesCoverAPrefixOnceAndInOrder(Family family) {
        rig.route(everything(family), NextHops.Special.BLACKHOLE);
        List<Prefix> expected = new ArrayList<>(List.of(allFar(family)));
        IntStream.range(0, 10).forEach(network -> expected.add(far(family, network)));
        expected.reversed().forEach(prefix -> rig.route(prefix, NextHops.Special.BLACKHOLE));
        List<Prefix> seen = new ArrayList<>();
        List<RouteState> page;
        do {
            page = rig.state()
                    .routes(RouterConfig.masterRib(family), allFar(family), seen.isEmpty() ? null : seen.getLast(), 3);
            page.forEach(route -> seen.add(route.prefix()));
        } while (!page.isEmpty());
        assertThat(seen).isEqualTo(expected);
    }

    @Test
    void theRouterIdIsConfiguredOrElseTheHighestAddress() {
        assertThat(rig.state().routerId()).hasValue(IpAddress.parse("203.0.113.1"));
        setup.routerId = IpAddress.parse("192.0.2.99");
        rig.apply();
        assertThat(rig.state().routerId()).hasValue(setup.routerId);
    }

    private static RouteSource source(Origin origin, Prefix prefix, NextHops nextHops) {
        return new RouteSource() {
            @Override
            public Origin origin() {
                return origin;
            }

            @Override
            public void offer(Sink sink) {
                sink.put(prefix, nextHops, OptionalLong.of(77));
            }
        };
    }
}
