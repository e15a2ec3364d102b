package io.ribway.control;

import static io.ribway.control.Rig.probe;
import static io.ribway.control.Setup.far;
import static io.ribway.control.Setup.farHost;
import static io.ribway.control.Setup.host;
import static io.ribway.control.Setup.mac;
import static io.ribway.control.Setup.via;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.control.config.InterfaceConfig;
import io.ribway.control.config.RouteEdit;
import io.ribway.control.config.StaticInstance;
import io.ribway.control.state.InterfaceState;
import io.ribway.control.state.InterfaceState.OperStatus;
import io.ribway.control.state.RibState;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.Total;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class InterfaceTest extends RigTest {
    @BothFamilies
    void aDisabledInterfaceOrFamilyNeitherTakesNorSendsAnything(Family family) {
        rig.start();
        for (Runnable disable : List.<Runnable>of(
                () -> setup.links.get("eth0").enabled = false,
                () -> setup.links.get("eth0").ip.remove(family))) {
            disable.run();
            rig.apply();
            assertThat(rig.receive("eth0", new Wire(host(family, 0, 2), host(family, 1, 2))))
                    .isEmpty();
            rig.assertDropped(Drop.INTERFACE_DISABLED);
            assertThat(rig.nextHopOf(host(family, 0, 2))).isNull();
            rig.assertDropped(Drop.NO_ROUTE);
            assertThat(rig.routes(family)).hasSize(2);
            setup.add("eth0", 0);
            rig.start();
            assertThat(rig.nextHopOf(host(family, 0, 2))).isEqualTo(mac(0, 2));
        }
    }

    @BothFamilies
    void withoutForwardingNothingPassesEitherWayButTheRouterStillAnswers(Family family) {
        setup.ip("eth0", family).forwarding = false;
        rig.start();
        assertThat(rig.receive("eth0", new Wire(host(family, 0, 2), host(family, 1, 2))))
                .isEmpty();
        rig.assertDropped(Drop.FORWARDING_DISABLED);
        assertThat(rig.receive("eth2", probe(host(family, 0, 2)))).isEmpty();
        rig.assertDropped(Drop.FORWARDING_DISABLED);
        assertThat(rig.receive("eth0", new Wire(host(family, 0, 2), host(family, 0, 1)).echo(8)))
                .hasSize(1);
        assertThat(rig.routes(family)).hasSize(3);
        Family other = Family.values()[1 - family.ordinal()];
        assertThat(rig.nextHopOf(host(other, 0, 2))).isEqualTo(mac(0, 2));
    }

    @BothFamilies
    void aVlanIsAnInterfaceOfItsOwn(Family family) {
        setup.links.remove("eth1");
        setup.add("eth0.10", 1).link = new InterfaceConfig.Vlan("eth0", 10);
        rig.start();
        Wire inbound = probe(host(family, 1, 2)).sized(1500);
        byte[] tagged = only(rig.receive("eth2", inbound)).bytes();
        inbound.hopLimit--;
        assertThat(tagged)
                .isEqualTo(Wire.tag(inbound.frame(mac(1, 2), rig.port("eth0").mac()), 10));

        byte[] outbound = rig.frameFor("eth0", new Wire(host(family, 1, 2), host(family, 0, 2)));
        assertThat(only(rig.receive("eth0", Wire.tag(outbound, 0xe00a))).bytes())
                .hasSameSizeAs(outbound);
        assertThat(rig.link("eth0.10").counters().inOctets()).isEqualTo(outbound.length + 4);
        assertThat(rig.receive("eth0", Wire.tag(outbound, 0xe000)))
                .as("a priority tag")
                .hasSize(1);
        assertThat(rig.receive("eth0", Wire.tag(outbound, 11))).isEmpty();
        rig.assertDropped(Drop.UNKNOWN_VLAN);

        setup.links.get("eth0.10").link = new InterfaceConfig.Vlan("eth0", 11);
        rig.apply();
        assertThat(rig.receive("eth0", Wire.tag(outbound, 11))).hasSize(1);
        assertThat(rig.receive("eth0", Wire.tag(outbound, 10))).isEmpty();
        rig.carrier("eth0", false);
        assertThat(rig.link("eth0.10").status()).isEqualTo(OperStatus.LOWER_LAYER_DOWN);
    }

    @BothFamilies
    void overlappingAddressesInTwoRibsStayApartWithinOneBurst(Family family) {
        setup.ribs.put("blue", family);
        for (int subnet : new int[] {0, 2}) {
            Setup.Port port = setup.add("blue" + subnet, subnet);
            port.link = new InterfaceConfig.Vlan("eth2", 100 + subnet);
            port.ip.keySet().retainAll(Set.of(family));
            port.ip.get(family).rib = "blue";
            port.ip.get(family).neighbors.put(host(family, subnet, 2), mac(7, subnet));
        }
        setup.instances.put(
                "blue",
                new StaticInstance("blue", pick(family, "blue", "ipv4-master"), pick(family, "ipv6-master", "blue")));
        rig.start();
        rig.apply(new RouteEdit("blue", far(family, 1), via(host(family, 0, 2))));
        for (IpAddress to : List.of(host(family, 0, 2), farHost(family, 1))) {
            rig.port("eth2").inject(0, rig.frameFor("eth2", probe(to)));
            rig.port("eth2").inject(0, Wire.tag(rig.frameFor("eth2", probe(to)), 102));
        }
        assertThat(rig.advance(Duration.ZERO))
                .extracting(Sent::to)
                .as("the last is the master's ICMP error")
                .containsExactly(mac(0, 2), mac(7, 0), mac(7, 0), mac(2, 2));
        assertThat(only(rig.receive("eth2", Wire.tag(rig.frameFor("eth2", probe(host(family, 1, 2))), 102)))
                        .to())
                .isEqualTo(mac(7, 2));

        setup.addInstance("blue");
        setup.links.keySet().removeIf(name -> name.startsWith("blue"));
        setup.ribs.clear();
        rig.apply();
        assertThat(rig.nextHopOf(farHost(family, 1)))
                .as("the instance has taken its route along")
                .isEqualTo(mac(0, 2));
        assertThat(rig.state().ribs()).extracting(RibState::name).containsExactly("ipv4-master", "ipv6-master");
    }

    @Test
    void interfacesComeAndGoWithTheirPortsAndCounters() {
        rig.start();
        rig.nextHopOf(host(Family.IPV4, 1, 2));
        rig.receive("eth2", probe(host(Family.IPV4, 1, 9)));
        setup.links.remove("eth1");
        rig.apply();
        assertThat(rig.port("eth1").isOpen()).isFalse();
        assertThat(rig.count(Total.HELD)).isZero();
        assertThat(rig.nextHopOf(host(Family.IPV4, 0, 2))).isEqualTo(mac(0, 2));

        setup.add("eth1", 1);
        rig.apply();
        assertThat(rig.link("eth1").counters().outUnicast()).isZero();
        assertThat(rig.nextHopOf(host(Family.IPV4, 1, 2))).isEqualTo(mac(1, 2));
    }

    @Test
    void countersTellEachKindOfFrameApart() {
        rig.start();
        InterfaceState.Counters before = rig.link("eth0").counters();
        byte[] good = rig.frameFor("eth2", probe(host(Family.IPV4, 0, 2)).sized(100));
        rig.receive("eth2", good);
        rig.receive("eth2", Arrays.copyOf(good, 60));
        rig.receive("eth2", Wire.ethernet(MacAddress.BROADCAST, mac(2, 2), 0x88cc, new byte[46]));
        rig.receive(
                "eth2",
                probe(IpAddress.parse("ff0e::1")).sized(50).frame(MacAddress.parse("33:33:00:00:00:01"), mac(2, 2)));
        InterfaceState.Counters in = rig.link("eth2").counters();
        assertThat(List.of(
                        in.inOctets(),
                        in.inUnicast(),
                        in.inBroadcast(),
                        in.inMulticast(),
                        in.inErrors(),
                        in.inDiscards(),
                        in.inUnknownProtocols()))
                .containsExactly(298L, 2L, 1L, 1L, 1L, 1L, 1L);
        InterfaceState.Counters out = rig.link("eth0").counters();
        assertThat(List.of(out.outOctets() - before.outOctets(), out.outUnicast(), out.outBroadcast()))
                .containsExactly(114L, 1L, 1L);
    }

    @Test
    void aFlapThatTheControlThreadMissedStillFlushesTheNeighbours() {
        rig.start();
        IpAddress host = host(Family.IPV4, 0, 9);
        rig.receive("eth2", probe(host));
        rig.answer("eth0", host, mac(0, 9));
        rig.port("eth0").setLinkUp(false);
        rig.stepped.forwarder().step();
        rig.carrier("eth0", true);
        assertThat(rig.neighbor("eth0", host)).isNull();
        assertThat(rig.link("eth0").lastChange()).isEqualTo(Rig.START.plusSeconds(5));
    }

    @Test
    void framesThatWaitOnANewPortMeetCompleteTables() {
        rig.port("eth0");
        rig.port("eth2").inject(0, rig.frameFor("eth2", probe(farHost(Family.IPV4, 1))));
        assertThat(rig.route(far(Family.IPV4, 1), via(host(Family.IPV4, 0, 2))))
                .anyMatch(each -> each.to().equals(mac(0, 2)));
    }
}
