package io.ribway.control;

import static io.ribway.control.Rig.probe;
import static io.ribway.control.Setup.far;
import static io.ribway.control.Setup.farHost;
import static io.ribway.control.Setup.hop;
import static io.ribway.control.Setup.host;
import static io.ribway.control.Setup.list;
import static io.ribway.control.Setup.mac;
import static io.ribway.control.Setup.via;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribway.control.config.ChangeRefusedException;
import io.ribway.control.config.NextHops;
import io.ribway.control.state.InterfaceState;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.Total;
import io.ribway.fib.ip.Family;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ControlRestartTest extends RigTest {
    @BothFamilies
    void theSuccessorKeepsNeighboursAddressesAndSessionsAndLosesNoPacket(Family family) throws IOException {
        rig.start();
        BfdPeer peer = new BfdPeer(rig, family, 0);
        NextHops guarded = list(peer.hop(1), hop(host(family, 1, 2), 2));
        peer.listen(rig.route(far(family, 1), guarded));
        peer.bringUp();
        rig.receive("eth2", probe(host(family, 1, 9)));
        rig.answer("eth1", host(family, 1, 9), mac(1, 9));
        rig.stepped.killControl();
        peer.chat(Duration.ofSeconds(1));

        // The successor numbers its interfaces in another order, unless it takes the numbers over.
        setup.links.put("eth0", setup.links.remove("eth0"));
        rig.stepped.restartControl();
        for (int i = 0; i < 100_000; i++) {
            rig.port("eth2")
                    .inject(0, rig.frameFor("eth2", probe(i % 2 == 0 ? farHost(family, 1) : host(family, 1, 9))));
        }
        List<Sent> sent = rig.route(far(family, 1), guarded);
        assertThat(sent.stream()
                        .filter(each -> each.to().isUnicast())
                        .collect(Collectors.groupingBy(Sent::to, Collectors.counting())))
                .isEqualTo(Map.of(mac(0, 2), 50_000L, mac(1, 9), 50_000L));
        assertThat(rig.link("eth0").ip().get(family).addresses())
                .allMatch(each -> each.status() == InterfaceState.AddressStatus.PREFERRED);

        peer.heard.subList(0, peer.heard.size() - 1).clear();
        peer.chat(Duration.ofSeconds(5));
        assertThat(peer.heard)
                .allMatch(each ->
                        each.state() == BfdPeer.UP && each.myId() == peer.last().myId());
        assertThat(rig.drops()).isEmpty();
    }

    @Test
    void whatTheSuccessorDoesNotConfigureEndsAndWhatWaitedIsCounted() throws IOException {
        rig.start();
        BfdPeer peer = new BfdPeer(rig, Family.IPV4, 0);
        peer.listen(rig.route(far(Family.IPV4, 1), new NextHops.Simple(peer.hop(1))));
        peer.bringUp();
        rig.receive("eth2", probe(host(Family.IPV4, 0, 9)));
        rig.stepped.killControl();
        rig.receive("eth2", probe(host(Family.IPV4, 0, 10)));

        setup.links.remove("eth1");
        rig.stepped.restartControl();
        peer.listen(rig.apply());
        assertThat(peer.last().state()).isEqualTo(BfdPeer.ADMIN_DOWN);
        assertThat(rig.port("eth1").isOpen()).isFalse();
        rig.assertDropped(Drop.CONTROL_RESTARTED);
        assertThat(rig.answer("eth0", host(Family.IPV4, 0, 10), mac(0, 10)))
                .as("the packet that was still in the ring")
                .hasSize(1);
        assertThat(rig.count(Total.HELD)).isZero();
    }

    @Test
    void aSuccessorWhoseConfigurationIsRefusedLeavesTheOldTablesInUse() throws IOException {
        rig.start();
        rig.route(far(Family.IPV4, 1), via(host(Family.IPV4, 0, 2)));
        rig.stepped.restartControl();
        setup.ip("eth2", Family.IPV4).mtu = OptionalInt.of(9000);
        assertThatThrownBy(() -> rig.tryApply(List.of())).isInstanceOf(ChangeRefusedException.class);
        rig.stepped.killControl();
        assertThat(rig.nextHopOf(farHost(Family.IPV4, 1))).isEqualTo(mac(0, 2));
    }
}
