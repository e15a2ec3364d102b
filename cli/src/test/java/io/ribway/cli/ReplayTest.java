package io.ribway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.control.packet.IpPacket;
import io.ribway.control.packet.Packets;
import io.ribway.fastpath.capture.CaptureReader;
import io.ribway.fastpath.capture.CaptureWriter;
import io.ribway.fastpath.capture.CapturedFrame;
import io.ribway.fastpath.wire.Protocol;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.ip.Prefix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {
    private static final long START_NS = 1_700_000_000_000_000_000L;
    private static final Path CONFIG = Run.resource("three-links.json");

    @TempDir
    Path directory;

    @Test
    void everyPacketLeavesByItsLongestMatchThoughAllComeAtOnce() throws IOException {
        Random random = new Random(1);
        Map<Prefix, Integer> table = new HashMap<>();
        List<IpAddress> destinations = new ArrayList<>();
        for (int i = 0; i < 20_000; i++) {
            IpAddress address = i % 2 == 0
                    ? IpAddress.ipv4(0xc612_0000 | random.nextInt(1 << 17))
                    : IpAddress.ipv6(0x2001_0db8_8000_0000L | random.nextInt(1 << 20), random.nextLong());
            int shortest = i % 2 == 0 ? 16 : 45;
            table.put(
                    Prefix.of(address, random.nextInt(shortest, address.family().bits() + 1)), random.nextInt(2));
            destinations.add(address);
        }
        List<String> gateways = List.of("192.0.2.2", "198.51.100.2", "2001:db8:0:1::2", "2001:db8:0:2::2");
        Path routes = Files.write(
                directory.resolve("routes"),
                table.entrySet().stream()
                        .map(each -> each.getKey() + " via "
                                + gateways.get(each.getValue()
                                        + 2 * each.getKey().family().ordinal()))
                        .toList());
        Path in = capture(
                "in.pcap", destinations.stream().map(to -> frame(to, 64)).toList());

        assertThat(replay("--in", "eth2=" + in, "--routes", routes).succeeded())
                .startsWith("received 20000 = forwarded 20000 + local 0 + dropped 0");

        for (int port = 0; port < 2; port++) {
            int wanted = port;
            assertThat(read("eth" + port))
                    .extracting(ReplayTest::destination)
                    .isEqualTo(destinations.stream()
                            .filter(to -> longestMatch(table, to) == wanted)
                            .toList());
        }
        assertThat(read("eth2")).isEmpty();
    }

    @Test
    void errorsAndAnswersBearTheTimeOfTheirCause() throws IOException {
        Path in = directory.resolve("in.pcap");
        long later = START_NS + TimeUnit.DAYS.toNanos(400);
        try (CaptureWriter writer = CaptureWriter.create(in)) {
            writer.write(START_NS, frame(IpAddress.parse("192.0.2.2"), 1));
            writer.write(later, frame(IpAddress.parse("192.0.2.2"), 64));
            writer.write(START_NS, frame(IpAddress.parse("192.0.2.77"), 64));
        }
        Run run = replay("--in", "eth2=" + in);
        assertThat(run.succeeded()).contains("ttl-expired", "neighbor-unreachable");
        assertThat(run.err()).contains("never resolved");
        assertThat(read("eth0").getFirst().timeNs()).isEqualTo(later);
        assertThat(read("eth2"))
                .extracting(CapturedFrame::timeNs)
                .containsExactly(START_NS, later + TimeUnit.SECONDS.toNanos(3));
    }

    @Test
    void badInputIsRefusedAndNoInputIsOverwritten() throws IOException {
        Path in = capture("in.pcap", List.of(frame(IpAddress.parse("192.0.2.2"), 64)));
        assertThat(replay("--in", "eth7=" + in).refused()).contains("no Ethernet interface 'eth7'");
        assertThat(replay("--in", "eth0=" + CONFIG).refused()).contains("three-links.json");
        assertThat(replay("--in", "eth0=" + in, "--routes", CONFIG).refused())
                .contains("three-links.json:1: '{' is not a prefix");
        assertThat(directory.resolve("out")).doesNotExist();

        replay("--in", "eth2=" + in).succeeded();
        assertThat(replay("--in", "eth2=" + directory.resolve("out/eth0.pcap")).refused())
                .contains("would be overwritten");
        assertThat(read("eth0")).hasSize(1);
    }

    private Run replay(Object... arguments) {
        return Run.of(
                Stream.concat(Stream.of("replay", CONFIG, "--out", directory.resolve("out")), Arrays.stream(arguments))
                        .toArray());
    }

    private static int longestMatch(Map<Prefix, Integer> table, IpAddress address) {
        int length = address.family().bits();
        while (!table.containsKey(Prefix.of(address, length))) {
            length--;
        }
        return table.get(Prefix.of(address, length));
    }

    private static byte[] frame(IpAddress to, int hopLimit) {
        IpAddress from = IpAddress.parse(to.family() == Family.IPV4 ? "203.0.113.2" : "2001:db8:0:3::2");
        MacAddress anyone = MacAddress.parse("00:00:5e:00:53:01");
        return Packets.ip(new Packets.Envelope(from, to, hopLimit, 0), Protocol.UDP, new byte[26])
                .toFrame(anyone, anyone);
    }

    private static IpAddress destination(CapturedFrame frame) {
        return IpPacket.inFrame(frame.bytes()).destination();
    }

    private Path capture(String name, List<byte[]> frames) throws IOException {
        try (CaptureWriter writer = CaptureWriter.create(directory.resolve(name))) {
            for (byte[] frame : frames) {
                writer.write(START_NS, frame);
            }
        }
        return directory.resolve(name);
    }

    private List<CapturedFrame> read(String port) throws IOException {
        List<CapturedFrame> frames = new ArrayList<>();
        try (CaptureReader reader = CaptureReader.open(directory.resolve("out/" + port + ".pcap"))) {
            for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
                frames.add(frame);
            }
        }
        return frames;
    }
}
