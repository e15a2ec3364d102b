package io.ribway.control;

import static io.ribway.control.Rig.probe;
import static io.ribway.control.Setup.host;
import static io.ribway.control.Setup.mac;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.Total;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import java.time.Duration;
import java.util.function.IntFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A flood on eth1 must not cost the neighbours on eth0 anything. */
class FloodTest extends RigTest {
    private static final IpAddress HOST = host(Family.IPV4, 0, 50);

    @BeforeEach
    void start() {
        rig.start();
    }

    @Test
    void advertisementsDoNotDrownAnotherLinksAnswer() {
        rig.receive("eth2", probe(HOST));
        IpAddress noisy = host(Family.IPV6, 1, 7);
        flood("eth1", 2000, n -> Wire.nd(136, 0x20, noisy, IpAddress.parse("ff02::1"), noisy, mac(1, 7)));
        assertThat(rig.drops()).containsOnlyKeys(Drop.CONTROL_POLICED);
        assertThat(rig.answer("eth0", HOST, mac(0, 50))).hasSize(1);
    }

    @Test
    void solicitationsFromEverywhereDoNotFillTheCache() {
        IpAddress router = host(Family.IPV6, 1, 1);
        for (int round = 0; round < 70; round++) {
            long first = 0x1000 + round * 1000L;
            flood(
                    "eth1",
                    1000,
                    n -> Wire.nd(135, 0, IpAddress.ipv6(0xfe80L << 48, first + n), router, router, mac(1, 7)));
            rig.advance(Duration.ofMillis(100));
        }
        assertThat(rig.link("eth1").ip().get(Family.IPV6).neighbors()).hasSizeBetween(32_000, 32_768);
        assertThat(only(rig.receive("eth2", probe(HOST))).asksFor()).isEqualTo(HOST);
    }

    @Test
    void aScanThatFillsTheWaitingRoomDoesNotCostALiveHostItsPacket() {
        for (int round = 0; round < 10; round++) {
            flood("eth2", 500, n -> probe(host(Family.IPV6, 1, 0x100 + n % 100)));
            rig.advance(Duration.ofMillis(50));
        }
        assertThat(rig.count(Total.HELD)).isEqualTo(4096);
        rig.receive("eth2", probe(HOST));
        assertThat(rig.answer("eth0", HOST, mac(0, 50))).hasSize(1);
    }

    private void flood(String port, int count, IntFunction<Wire> packets) {
        for (int n = 0; n < count; n++) {
            rig.port(port).inject(0, rig.frameFor(port, packets.apply(n)));
        }
        rig.advance(Duration.ZERO);
    }
}
