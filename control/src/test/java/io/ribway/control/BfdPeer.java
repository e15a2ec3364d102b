package io.ribway.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.control.config.BfdConfig;
import io.ribway.control.config.NextHop;
import io.ribway.fib.ip.Family;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.pcap4j.packet.UdpPacket;

/** The other end of a BFD session, which says only what a test tells it to. */
final class BfdPeer {
    static final int ADMIN_DOWN = 0;
    static final int DOWN = 1;
    static final int INIT = 2;
    static final int UP = 3;
    static final int POLL = 0x20;
    static final int FINAL = 0x10;
    static final BfdConfig FAST = new BfdConfig(50, 3);

    /** A control packet of the router's. */
    record Heard(
            int state,
            int flags,
            int diagnostic,
            int multiplier,
            int myId,
            int yourId,
            int txMs,
            int rxMs,
            long timeNs) {}

    final List<Heard> heard = new ArrayList<>();
    private final Rig rig;
    private final Family family;
    private final int link;
    int intervalMs = 50;

    BfdPeer(Rig rig, Family family, int link) {
        this.rig = rig;
        this.family = family;
        this.link = link;
    }

    NextHop hop(long preference) {
        return Setup.hop(Setup.host(family, link, 2), preference).withBfd(FAST);
    }

    Heard last() {
        return heard.getLast();
    }

    /** Goes through the handshake and the router's poll sequence. The router has sent its first packet. */
    void bringUp() {
        say(INIT, 0);
        say(UP, FINAL);
    }

    void say(int state, int flags) {
        listen(rig.receive("eth" + link, packet(state, flags)));
    }

    /** Keeps the session up for a while. */
    void chat(Duration time) {
        for (long ms = 0; ms < time.toMillis(); ms += intervalMs) {
            listen(rig.advance(Duration.ofMillis(intervalMs)));
            say(UP, 0);
        }
    }

    Wire packet(int state, int flags) {
        Wire wire = new Wire(Setup.host(family, link, 2), Setup.host(family, link, 1));
        wire.hopLimit = 255;
        wire.payload = ByteBuffer.allocate(32)
                .putShort((short) 50_000)
                .putShort((short) 3784)
                .putInt(32 << 16)
                .put((byte) 0x20)
                .put((byte) (state << 6 | flags))
                .put((byte) 3)
                .put((byte) 24)
                .putInt(77)
                .putInt(heard.isEmpty() ? 0 : last().myId())
                .putInt(intervalMs * 1000)
                .putInt(intervalMs * 1000)
                .array();
        return wire.checksumAt(6);
    }

    void listen(List<Sent> sent) {
        for (Sent each : sent) {
            UdpPacket udp = each.get(UdpPacket.class);
            if (udp != null
                    && udp.getHeader().getDstPort().valueAsInt() == 3784
                    && each.icmp().isEmpty()) {
                assertThat(List.of(each.hopLimit(), each.source(), each.destination(), each.to()))
                        .containsExactly(
                                255, Setup.host(family, link, 1), Setup.host(family, link, 2), Setup.mac(link, 2));
                assertThat(udp.getHeader().getSrcPort().valueAsInt()).isGreaterThanOrEqualTo(49_152);
                assertThat(Wire.sum(each.payload(), packet(UP, 0).pseudoHeaderSum()))
                        .isEqualTo(0xffff);
                ByteBuffer bfd = ByteBuffer.wrap(udp.getPayload().getRawData());
                assertThat(List.of(bfd.get(0) >> 5, (int) bfd.get(3))).containsExactly(1, 24);
                heard.add(new Heard(
                        (bfd.get(1) & 0xff) >> 6,
                        bfd.get(1) & (POLL | FINAL),
                        bfd.get(0) & 0x1f,
                        bfd.get(2),
                        bfd.getInt(4),
                        bfd.getInt(8),
                        bfd.getInt(12) / 1000,
                        bfd.getInt(16) / 1000,
                        each.timeNs()));
            }
        }
    }
}
