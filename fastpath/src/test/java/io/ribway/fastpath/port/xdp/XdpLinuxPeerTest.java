package io.ribway.fastpath.port.xdp;

import static io.ribway.fastpath.port.child.Traffic.sh;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.port.child.InChildJvm;
import io.ribway.fastpath.port.child.Traffic;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

@InChildJvm({"unshare", "--net"})
class XdpLinuxPeerTest {
    private static final int BYTES = 20_000_000;
    private static final int IP = 14;
    private static final int TCP = IP + 20;

    @BeforeAll
    static void needsRoot() {
        Veth.assumeAvailable();
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/socat")), "needs socat");
    }

    @Test
    void tcpBetweenHostsWithAllOffloadsOnArrivesInFramesThatFit() throws Exception {
        Veth.pair("a", 1);
        Veth.pair("b", 1);
        sh("ip address add 192.0.2.1/24 dev a1; ip link set a1 up");
        assertThat(Veth.settings("b1")).contains("tcp-segmentation-offload: on", "tx-checksumming: on");
        XdpDriver driver = new XdpDriver(1);
        Port left = Veth.open(driver, "a0", 1);
        Port right = Veth.open(driver, "b0", 1);
        try (ServerSocket server = new ServerSocket(5001, 1, InetAddress.getByName("192.0.2.1"))) {
            CompletableFuture<Long> received = CompletableFuture.supplyAsync(() -> drain(server));
            String host = """
                    nsenter --net=/proc/$PPID/ns/net ip link set b1 netns $$
                    ip address add 192.0.2.2/24 dev b1
                    ip link set b1 up
                    head -c %d /dev/zero | socat -u - TCP:192.0.2.1:5001
                    sleep 10
                    """.formatted(BYTES);
            new ProcessBuilder("unshare", "--net", "sh", "-ec", host)
                    .inheritIO()
                    .start();
            Frames frames = new Frames();

            Traffic.await("the transfer", () -> {
                bridge(left, right, frames);
                bridge(right, left, frames);
                return received.isDone();
            });

            assertThat(received.get()).isEqualTo(BYTES);
            assertThat(right.missed()).isZero();
        }
    }

    private static long drain(ServerSocket server) {
        try (Socket client = server.accept()) {
            // A small window cannot overrun the rings, so a missed frame can only be one that was too large.
            client.setReceiveBufferSize(100_000);
            return client.getInputStream().transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void bridge(Port from, Port to, Frames frames) {
        from.queue(0).receive(frames);
        for (int i = 0; i < frames.count; i++) {
            UnsafeBuffer frame = new UnsafeBuffer(frames.address(i), frames.length(i));
            if (frame.getShort(12, ByteOrder.BIG_ENDIAN) == 0x0800 && frame.getByte(IP + 9) == 6) {
                finishChecksum(frame);
            }
        }
        to.queue(0).send(frames);
    }

    /** The sender has put the sum of the pseudo-header in the checksum field. */
    private static void finishChecksum(UnsafeBuffer frame) {
        int sum = 0;
        for (int at = TCP; at < frame.capacity(); at++) {
            sum += Byte.toUnsignedInt(frame.getByte(at)) << (at % 2 == 0 ? 8 : 0);
        }
        frame.putShort(TCP + 16, (short) ~(sum % 0xffff), ByteOrder.BIG_ENDIAN);
    }
}
