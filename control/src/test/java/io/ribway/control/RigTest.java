package io.ribway.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** Gives each test a router of its own. */
abstract class RigTest {
    final Rig rig = new Rig();
    final Setup setup = rig.setup;

    @AfterEach
    void closeRouter() {
        rig.close();
    }

    static Sent only(List<Sent> sent) {
        assertThat(sent).hasSize(1);
        return sent.getFirst();
    }

    static String pick(Family family, String ipv4, String ipv6) {
        return family == Family.IPV4 ? ipv4 : ipv6;
    }

    static Prefix everything(Family family) {
        return Prefix.of(IpAddress.unspecified(family), 0);
    }
}
