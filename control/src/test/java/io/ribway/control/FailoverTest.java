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

import io.ribway.control.config.NextHops;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.MacAddress;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FailoverTest extends RigTest {
    private static final Duration WAIT = Duration.ofSeconds(3);
    private static final Duration MOMENT = Duration.ofMillis(1);

    @BeforeEach
    void start() {
        rig.start();
    }

    @BothFamilies
    void theForwarderSwitchesAndRestoresByItselfForSimpleAndRecursiveRoutes(Family family) {
        rig.route(far(family, 1), protectedRoute(family));
        rig.route(far(family, 2), via(farHost(family, 1)));
        rig.stepped.killControl();
        rig.carrier("eth0", false);
        assertThat(List.of(rig.nextHopOf(farHost(family, 1)), rig.nextHopOf(farHost(family, 2))))
                .containsOnly(mac(1, 2));
        rig.carrier("eth0", true);
        assertRestoredAfter(WAIT, family);
    }

    @BothFamilies
    void reconvergingWritesNoPrefixAndChoosesTheNextRepairPath(Family family) {
        NextHops three = list(hop(host(family, 0, 2), 1), hop(host(family, 1, 2), 2), hop(host(family, 2, 2), 3));
        rig.route(far(family, 1), three);
        int group = rig.stepped.tables().fib().lookup(0, farHost(family, 1));
        rig.carrier("eth0", false);
        assertThat(rig.stepped.tables().fib().lookup(0, farHost(family, 1))).isEqualTo(group);
        rig.stepped.killControl();
        rig.carrier("eth1", false);
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(2, 2));
    }

    @BothFamilies
    void everyStandbyIsResolvedBeforehand(Family family) {
        List<Sent> sent = rig.route(
                far(family, 1),
                list(hop(host(family, 0, 9), 1), hop(host(family, 1, 9), 2), hop(host(family, 2, 9), 3)));
        assertThat(sent)
                .extracting(Sent::asksFor)
                .containsExactlyInAnyOrder(host(family, 0, 9), host(family, 1, 9), host(family, 2, 9));
    }

    @BothFamilies
    void whenAnEcmpMemberFailsOnlyItsFlowsMoveAndOnlyOnce(Family family) throws IOException {
        NextHops three = list(hop(host(family, 0, 2), 1), hop(host(family, 1, 2), 1), hop(host(family, 2, 2), 1));
        rig.route(allFar(family), three);
        List<MacAddress> before = paths(family);
        rig.stepped.killControl();
        rig.carrier("eth0", false);
        List<MacAddress> repaired = paths(family);
        for (int flow = 0; flow < before.size(); flow++) {
            assertThat(repaired.get(flow))
                    .isIn(
                            before.get(flow).equals(mac(0, 2))
                                    ? List.of(mac(1, 2), mac(2, 2))
                                    : List.of(before.get(flow)));
        }
        rig.stepped.restartControl();
        rig.route(allFar(family), three);
        assertThat(paths(family)).as("once the RIB has dropped the member").isEqualTo(repaired);
        rig.carrier("eth0", true);
        rig.advance(WAIT);
        assertThat(paths(family)).isEqualTo(before).contains(mac(0, 2));
    }

    @BothFamilies
    void withBothPathsDeadTheNextShorterRouteTakesOverOrTheSenderIsTold(Family family) {
        rig.route(far(family, 1), protectedRoute(family));
        rig.route(allFar(family), via(host(family, 2, 2)));
        rig.carrier("eth0", false);
        rig.carrier("eth1", false);
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(2, 2));
        rig.route(allFar(family), null);
        assertThat(only(rig.receive("eth2", probe(farHost(family, 1)))).icmp()).isEqualTo(pick(family, "3/0", "1/0"));
    }

    @BothFamilies
    void aPathWaitsToBeRestoredOnlyWhileTheTrafficHasAnotherWay(Family family) {
        rig.route(far(family, 1), via(host(family, 0, 2)));
        rig.carrier("eth0", false);
        rig.carrier("eth0", true);
        assertThat(rig.nextHopOf(farHost(family, 1))).as("with no other way").isEqualTo(mac(0, 2));
        rig.route(everything(family), via(host(family, 1, 2)));
        assertThat(rig.nextHopOf(host(family, 0, 2))).as("a host on the link").isEqualTo(mac(0, 2));
        assertRestoredAfter(WAIT, family);

        rig.route(far(family, 1), protectedRoute(family));
        rig.carrier("eth0", false);
        rig.carrier("eth0", true);
        rig.carrier("eth1", false);
        assertThat(rig.nextHopOf(farHost(family, 1)))
                .as("when the repair path dies during the wait")
                .isEqualTo(mac(0, 2));
    }

    @ParameterizedTest
    @CsvSource({"1, 3, true", "2, 6, true", "3, 12, true", "9, 12, true", "2, 6, false"})
    void aFlappingLinkWaitsLonger(int flaps, int seconds, boolean controlRuns) {
        rig.route(far(Family.IPV4, 1), protectedRoute(Family.IPV4));
        if (!controlRuns) {
            rig.stepped.killControl();
        }
        for (int i = 0; i < flaps; i++) {
            rig.advance(Duration.ofSeconds(1));
            rig.carrier("eth0", false);
            rig.carrier("eth0", true);
        }
        assertRestoredAfter(Duration.ofSeconds(seconds), Family.IPV4);
        rig.carrier("eth0", false);
        rig.carrier("eth0", true);
        assertRestoredAfter(WAIT, Family.IPV4);
    }

    @BothFamilies
    void disablingAnInterfaceSwitchesAndEnablingItWaitsAsConfigured(Family family) {
        setup.waitToRestore = Duration.ofSeconds(10);
        rig.route(far(family, 1), protectedRoute(family));
        setup.links.get("eth0").enabled = false;
        rig.apply();
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(1, 2));
        setup.links.get("eth0").enabled = true;
        rig.apply();
        assertRestoredAfter(setup.waitToRestore, family);

        setup.waitToRestore = Duration.ZERO;
        rig.apply();
        rig.carrier("eth0", false);
        rig.carrier("eth0", true);
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 2));
    }

    @BothFamilies
    void aNeighbourThatStopsAnsweringLosesItsRoutesUntilItIsBack(Family family) {
        setup.ip("eth0", family).neighbors.clear();
        rig.route(allFar(family), via(host(family, 1, 2)));
        rig.route(far(family, 1), via(host(family, 0, 2)));
        rig.advance(Duration.ofMinutes(1));
        assertThat(rig.routeTo(far(family, 1)).active())
                .as("before it has ever answered")
                .isTrue();
        rig.answer("eth0", host(family, 0, 2), mac(0, 2));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 2));
        rig.advance(Duration.ofMinutes(1));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(1, 2));
        rig.answer("eth0", host(family, 0, 2), mac(0, 2));
        assertRestoredAfter(WAIT, family);
    }

    @BothFamilies
    void anUnresolvedPrimaryLeavesItsPacketsToTheRepairPath(Family family) {
        rig.route(far(family, 1), list(hop(host(family, 0, 9), 1), hop(host(family, 1, 2), 2)));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(1, 2));
        rig.answer("eth0", host(family, 0, 9), mac(0, 9));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 9));
    }

    @BothFamilies
    void aBlackholeAggregateIsNoOtherWayEvenBehindADefaultRoute(Family family) {
        rig.route(everything(family), via(host(family, 1, 2)));
        rig.route(allFar(family), NextHops.Special.BLACKHOLE);
        rig.route(far(family, 1), via(host(family, 0, 2)));
        rig.carrier("eth0", false);
        rig.carrier("eth0", true);
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 2));
    }

    @BothFamilies
    void aSessionThatHasNeverBeenUpHoldsBackOnlyTheRoutesThatAskedForIt(Family family) {
        rig.route(far(family, 1), protectedRoute(family));
        rig.route(far(family, 2), list(hop(host(family, 0, 2), 1).withBfd(BfdPeer.FAST), hop(host(family, 1, 2), 2)));
        rig.advance(Duration.ofMinutes(1));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 2));
        assertThat(rig.nextHopOf(farHost(family, 2))).isEqualTo(mac(1, 2));
    }

    @BothFamilies
    void nextHopsThatNeverAnswerOrDoNotForwardYieldToTheRest(Family family) {
        rig.route(
                far(family, 1),
                list(
                        hop(host(family, 0, 8), 1),
                        hop(host(family, 0, 9), 2),
                        hop(host(family, 0, 2), 3),
                        hop(host(family, 1, 2), 4)));
        rig.advance(Duration.ofSeconds(3));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 2));
        setup.ip("eth0", family).forwarding = false;
        rig.apply();
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(1, 2));
    }

    @BothFamilies
    void trafficDoesNotReturnBeforeTheNeighbourHasAnsweredAgain(Family family) {
        setup.ip("eth0", family).neighbors.clear();
        setup.waitToRestore = Duration.ofSeconds(1);
        rig.route(allFar(family), via(host(family, 1, 2)));
        rig.route(far(family, 1), via(host(family, 0, 2)));
        rig.answer("eth0", host(family, 0, 2), mac(0, 2));
        rig.carrier("eth0", false);
        rig.carrier("eth0", true);
        rig.advance(Duration.ofSeconds(2));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(1, 2));
        rig.answer("eth0", host(family, 0, 2), mac(0, 2));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 2));
    }

    @Test
    void oneChangeCanEnableAnInterfaceAndDoAwayWithTheWait() {
        setup.links.values().forEach(port -> port.ip.remove(Family.IPV6));
        setup.links.get("eth0").enabled = false;
        rig.route(far(Family.IPV4, 1), protectedRoute(Family.IPV4));
        setup.links.get("eth0").enabled = true;
        setup.waitToRestore = Duration.ZERO;
        rig.apply();
        assertThat(rig.nextHopOf(farHost(Family.IPV4, 1))).isEqualTo(mac(0, 2));
    }

    private static NextHops protectedRoute(Family family) {
        return list(hop(host(family, 0, 2), 1), hop(host(family, 1, 2), 2));
    }

    private List<MacAddress> paths(Family family) {
        return IntStream.range(0, 200)
                .mapToObj(n -> rig.nextHopOf(farHost(family, n)))
                .toList();
    }

    private void assertRestoredAfter(Duration wait, Family family) {
        rig.advance(wait.minus(MOMENT));
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(1, 2));
        rig.advance(MOMENT);
        assertThat(rig.nextHopOf(farHost(family, 1))).isEqualTo(mac(0, 2));
    }
}
