package io.ribway.control;

import static io.ribway.control.Rig.probe;
import static io.ribway.control.Setup.far;
import static io.ribway.control.Setup.farHost;
import static io.ribway.control.Setup.host;
import static io.ribway.control.Setup.list;
import static io.ribway.control.Setup.mac;
import static io.ribway.control.Setup.via;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.fib.ip.Family;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** The control thread and the supervisor sleep at rest, so whatever concerns them has to raise their alarms. */
class WakingTest extends RigTest {
    @BothFamilies
    void aPacketWakesTheControlThreadOnlyIfItGoesUp(Family family) {
        rig.start();
        rig.route(far(family, 0), via(host(family, 0, 2)));
        controlWasWoken();
        assertThat(rig.nextHopOf(farHost(family, 0))).isEqualTo(mac(0, 2));
        assertThat(controlWasWoken()).isFalse();
        rig.receive("eth2", probe(farHost(family, 1)));
        assertThat(controlWasWoken()).isTrue();
    }

    @Test
    void aLinkWakesItByFailingByComingBackAndByBeingTrustedAgain() {
        rig.start();
        controlWasWoken();
        rig.carrier("eth0", false);
        assertThat(controlWasWoken()).isTrue();
        rig.advance(Duration.ofSeconds(10));
        assertThat(controlWasWoken()).isFalse();
        rig.carrier("eth0", true);
        assertThat(controlWasWoken()).isTrue();
        rig.advance(Duration.ofSeconds(10));
        assertThat(controlWasWoken()).isTrue();
    }

    @BothFamilies
    void aBfdSessionWakesItOnlyByChanging(Family family) {
        rig.start();
        BfdPeer peer = new BfdPeer(rig, family, 0);
        peer.listen(rig.route(far(family, 1), list(peer.hop(1))));
        peer.bringUp();
        peer.chat(Duration.ofSeconds(1));
        controlWasWoken();
        peer.chat(Duration.ofSeconds(1));
        assertThat(controlWasWoken()).isFalse();
        rig.advance(Duration.ofMillis(150));
        assertThat(controlWasWoken()).isTrue();
    }

    @Test
    void aRequestWakesTheSupervisor() {
        rig.start();
        rig.stepped.channel().supervisorAlarm().await(0);
        setup.links.remove("eth1");
        rig.apply();
        assertThat(rig.stepped.channel().supervisorAlarm().await(0)).isTrue();
    }

    @Test
    void anotherThreadEndsTheRoutersSleep() throws Exception {
        Router router = rig.stepped.router();
        CompletableFuture<Void> sleeper = CompletableFuture.runAsync(() -> router.sleep(TimeUnit.HOURS.toNanos(1)));
        Thread.sleep(100);
        assertThat(sleeper).isNotDone();
        router.wake();
        assertThat(sleeper).succeedsWithin(Duration.ofMinutes(1));
    }

    private boolean controlWasWoken() {
        return rig.stepped.channel().controlAlarm().await(0);
    }
}
