package io.ribway.fastpath.port.dpdk;

import static io.ribway.fastpath.port.child.Traffic.await;
import static io.ribway.fastpath.port.child.Traffic.frame;
import static io.ribway.fastpath.port.child.Traffic.frames;
import static io.ribway.fastpath.port.child.Traffic.receive;
import static io.ribway.fastpath.port.child.Traffic.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ribway.dpdk.Eal;
import io.ribway.fastpath.capture.CaptureReader;
import io.ribway.fastpath.capture.CaptureWriter;
import io.ribway.fastpath.port.BufferCount;
import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.port.Picks;
import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.port.PortException;
import io.ribway.fastpath.port.child.Allocation;
import io.ribway.fastpath.port.child.InChildJvm;
import io.ribway.fastpath.port.child.Traffic;
import io.ribway.linux.Alarm;
import io.ribway.linux.Cpus;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.agrona.UnsafeApi;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** DPDK starts only once in a process, so each test has its own. */
@InChildJvm
class DpdkPortTest {
    private static final List<String> NO_HUGE_PAGES = List.of("--no-huge");

    private final DpdkDriver driver = new DpdkDriver(1, NO_HUGE_PAGES);

    @BeforeAll
    static void needsDpdk() {
        assumeTrue(Eal.class.getResource("libribway_dpdk.so") != null, "needs dpdk, libdpdk-dev, pkg-config and gcc");
    }

    @Test
    void framesGoFromFileToFileWithTheirStartAndLengthChanged() throws Exception {
        write("in.pcap", List.of(frame(1, 64), frame(2, 1514), frame(3, 3000)));
        Port in = driver.open("net_pcap0,rx_pcap=in.pcap", 0);
        Port out = driver.open("net_pcap1,tx_pcap=out.pcap", 0);
        Frames frames = new Frames();

        in.queue(0).receive(frames);
        assertThat(IntStream.range(0, frames.count).map(frames::length)).containsExactly(64, 1514, 0);
        in.queue(0).pool().free(frames.buffer(--frames.count));
        frames.skip(0, -Frames.HEADROOM);
        UnsafeApi.putInt(frames.address(0), -1);
        frames.skip(1, 4);
        assertThat(out.queue(0).send(frames)).isEqualTo(2);

        assertThat(in.description()).isEqualTo("DPDK on net_pcap0, driver net_pcap, 1 queue");
        assertThat(in.linkUp()).isTrue();
        assertThat(in.speed()).isEqualTo(10_000_000_000L);
        assertThat(in.mtu()).isEqualTo(1500);
        assertThat(in.queue(0).pool()).isSameAs(out.queue(0).pool());
        out.close();
        try (CaptureReader reader = CaptureReader.open(Path.of("out.pcap"))) {
            byte[] longer = ByteBuffer.allocate(68).putInt(-1).put(frame(1, 64)).array();
            assertThat(reader.next().bytes()).isEqualTo(longer);
            assertThat(reader.next().bytes()).isEqualTo(Arrays.copyOfRange(frame(2, 1514), 4, 1514));
            assertThat(reader.next()).isNull();
        }
    }

    @Test
    void pickedFramesLeaveInTheirOrderAndAsTheyAreNow() throws Exception {
        write("in.pcap", frames(0, Frames.CAPACITY));
        Port in = driver.open("net_pcap0,rx_pcap=in.pcap,infinite_rx=1", 0);
        Port out = driver.open("net_pcap1,tx_pcap=out.pcap", 0);
        Frames frames = new Frames();
        Picks picks = new Picks();
        picks.base = Arena.global()
                .allocateFrom(ValueLayout.JAVA_INT, 255, 0x7fff_8000, 7)
                .address();
        picks.count = 3;

        List<Runnable> changes = List.of(() -> frames.skip(7, 4), () -> {}, () -> frames.setLength(7, 50));
        for (Runnable change : changes) {
            in.queue(0).receive(frames);
            change.run();
            assertThat(out.queue(0).send(frames, picks)).isEqualTo(3);
        }

        out.close();
        byte[] last = frame(7, 64);
        try (CaptureReader reader = CaptureReader.open(Path.of("out.pcap"))) {
            for (byte[] changed : List.of(Arrays.copyOfRange(last, 4, 64), last, Arrays.copyOf(last, 50))) {
                assertThat(reader.next().bytes()).isEqualTo(frame(255, 64));
                assertThat(reader.next().bytes()).isEqualTo(frame(0, 64));
                assertThat(reader.next().bytes()).isEqualTo(changed);
            }
            assertThat(reader.next()).isNull();
        }
    }

    @Test
    void aLargerMtuGetsLargerBuffers() throws Exception {
        write("in.pcap", List.of(frame(1, 9018)));
        Port port = driver.open("net_pcap0,rx_pcap=in.pcap", 9000);

        assertThat(port.mtu()).isEqualTo(9000);
        assertThat(receive(port.queue(0), 1)).containsExactly(frame(1, 9018));
        assertThat(port.queue(0).pool().allocate(new Frames(), 9018)).isTrue();
        assertThat(port.queue(0).pool().allocate(new Frames(), 9217)).isFalse();
    }

    @Test
    void jumboFramesCrossAMemifWithLargeBuffers() throws Exception {
        Port server = driver.open(memif(0, "server") + ",bsize=16384", 9000);
        Port client = driver.open(memif(1, "client") + ",bsize=16384", 9000);
        await("the link", () -> server.linkUp() && client.linkUp());
        assertThat(List.of(server.ownMtu(), server.mtu())).containsExactly(1500, 9000);

        Traffic.assertEveryLengthCrosses(client.queue(0), server.queue(0), 9018);
        Traffic.assertEveryLengthCrosses(server.queue(0), client.queue(0), 9018);

        assertThat(driver.countBuffers(() -> {})).containsExactly(new BufferCount("DPDK", 32_768, 32_768, 0, 0));

        // A peer with small buffers sends a chain.
        Alarm alarm = new Alarm();
        assertThat(server.reportRefusalsTo(alarm)).isTrue();
        assertThat(Traffic.send(server.queue(0), frames(0, 1))).isOne();
        assertThat(alarm.await(0)).isFalse();
        client.close();
        await("the link to go down", () -> !server.linkUp());
        assertThat(Traffic.send(server.queue(0), frames(0, 1))).isZero();
        assertThat(alarm.await(0)).as("a frame was refused").isTrue();
        Port chaining = driver.open(memif(1, "client"), 0);
        await("the link", () -> server.linkUp() && chaining.linkUp());
        send(chaining.queue(0), List.of(frame(1, 9018)));
        assertThat(receive(server.queue(0), 1)).containsExactly(frame(1, 9018));
    }

    @Test
    void aLargeFileRepeatsWithoutEnd() throws Exception {
        List<byte[]> file = frames(0, 64_000);
        write("in.pcap", file);
        Port port = driver.open("net_pcap0,rx_pcap=in.pcap,infinite_rx=1", 0);

        for (int pass = 0; pass < 2; pass++) {
            assertThat(Arrays.deepEquals(receive(port.queue(0), file.size()).toArray(), file.toArray()))
                    .isTrue();
        }
    }

    @Test
    void eachWorkerThreadHasItsOwnQueueOverMemif() throws Exception {
        DpdkDriver two = new DpdkDriver(2, NO_HUGE_PAGES);
        Port server = two.open(memif(0, "server") + ",mac=02:01:02:03:04:f5", 0);
        assertThat(server.linkUp()).isFalse();
        assertThat(send(server.queue(0), frames(0, 5))).isZero();
        Port client = two.open(memif(1, "client"), 0);
        await("the link", () -> server.linkUp() && client.linkUp());

        try (ExecutorService threads = Executors.newFixedThreadPool(2)) {
            List<Callable<List<byte[]>>> workers = IntStream.range(0, 2)
                    .<Callable<List<byte[]>>>mapToObj(worker -> () -> {
                        send(client.queue(worker), frames(100 * worker, 64));
                        return receive(server.queue(worker), 64);
                    })
                    .toList();
            List<Future<List<byte[]>>> received = threads.invokeAll(workers);
            assertThat(received.get(0).get()).containsExactlyElementsOf(frames(0, 64));
            assertThat(received.get(1).get()).containsExactlyElementsOf(frames(100, 64));
        }
        assertThat(server.mac()).hasToString("02:01:02:03:04:f5");
        client.close();
        await("the link to go down", () -> !server.linkUp());
        server.close();
        two.close();
    }

    @Test
    void aWorkerSurvivesMemifPeersThatLeaveInTheMiddleOfABurst() throws Exception {
        // On one CPU, DPDK's interrupt thread handles each departure while the worker is stopped at a random point.
        Cpus.pinCurrentThread(Cpus.parse(Integer.toString(Cpus.allowed().nextSetBit(0))));
        Port server = driver.open(memif(0, "server"), 0);
        AtomicBoolean running = new AtomicBoolean(true);
        CompletableFuture<Long> worker = CompletableFuture.supplyAsync(() -> {
            Frames frames = new Frames();
            long sent = 0;
            while (running.get()) {
                server.queue(0).receive(frames);
                sent += server.queue(0).pool().allocate(frames, 64)
                        ? server.queue(0).send(frames)
                        : 0;
            }
            return sent;
        });

        for (int peer = 0; peer < 40; peer++) {
            try (Port client = driver.open(memif(1, "client"), 0)) {
                await("the link", client::linkUp);
                Traffic.poll(client.queue(0));
                Thread.sleep(5);
            }
            await("the link to go down", () -> !server.linkUp());
        }

        running.set(false);
        assertThat(worker.get()).isPositive();
    }

    @Test
    void bothEndsOfAMemifCanCloseAtOnce() throws PortException {
        for (int round = 0; round < 100; round++) {
            try (Port server = driver.open(memif(0, "server"), 0);
                    Port client = driver.open(memif(1, "client"), 0)) {
                await("the link", () -> server.linkUp() && client.linkUp());
            }
        }

        assertThat(driver.open(memif(0, "server"), 0).linkUp()).isFalse();
    }

    @Test
    void portsComeAndGoAndNoBufferIsLost() throws Exception {
        write("in.pcap", frames(0, 100));
        Port server = driver.open(memif(0, "server"), 0);
        Port client = driver.open(memif(1, "client"), 0);
        await("the link", () -> server.linkUp() && client.linkUp());
        Frames frames = new Frames();
        int sent = 0;

        for (int round = 0; round < 30; round++) {
            try (Port port = driver.open("net_pcap0,rx_pcap=in.pcap,infinite_rx=1", 0)) {
                port.queue(0).receive(frames);
            }
            sent += client.queue(0).send(frames);
        }

        assertThat(sent).as("what fits a memif ring").isEqualTo(1024);
        assertThat(receive(server.queue(0), sent)).hasSize(sent);
        assertThat(Traffic.countBuffers(server.queue(0).pool())).isEqualTo(3 * 16_384 + 100);
    }

    @Test
    void portsThatAreExpectedShareAMempoolWhereTheirFramesFit() throws Exception {
        write("in.pcap", frames(0, 3000));
        String replaying = "net_pcap0,rx_pcap=in.pcap,infinite_rx=1";
        String faulty = "net_pcap1,rx_pcap=absent.pcap,infinite_rx=1";
        List.of("net_null0", replaying, "net_null1", faulty).forEach(driver::expect);
        long shared = 13_824 + 3 * 2560 + 3000;

        driver.open("net_null0", 0);
        driver.open(replaying, 0).close();
        assertThat(receive(driver.open(replaying, 0).queue(0), 256)).containsExactlyElementsOf(frames(0, 256));
        assertThat(buffersOf(driver)).isEqualTo(shared);

        driver.open("net_null1", 9000);
        assertThat(buffersOf(driver)).as("with a jumbo port").isEqualTo(shared + 16_384);

        driver.open("net_null2", 0);
        assertThat(buffersOf(driver)).as("in the room that was left").isEqualTo(shared + 16_384);

        driver.expect("net_null9");
        assertRefused(driver, faulty, 0, "absent.pcap");
        driver.open("net_null3", 0);
        assertThat(buffersOf(driver)).as("after a failure").isEqualTo(shared + 2 * 16_384);
    }

    @Test
    void aPortOpensAlthoughMemoryIsShortForThoseExpectedAfterIt() throws Exception {
        DpdkDriver small = new DpdkDriver(1, List.of("--no-huge", "-m", "64"));
        IntStream.range(0, 20).forEach(number -> small.expect("net_null" + number));

        small.open("net_null0", 0);

        assertThat(buffersOf(small)).isEqualTo(16_384);
    }

    @Test
    @InChildJvm({"env", Allocation.REPEATABLE})
    void nothingIsAllocatedFromTheFirstCallOn() throws Exception {
        Port server = driver.open(memif(0, "server"), 0);
        Port client = driver.open(memif(1, "client"), 0);
        await("the link", () -> server.linkUp() && client.linkUp());

        assertThat(Allocation.bytesUsing(client, server, Traffic.LENGTH)).isZero();
    }

    @Test
    void startingDpdkLeavesTheProcessAsItWas() throws Throwable {
        BitSet cpus = Cpus.allowed();
        List<Long> handlers = signalHandlers();

        new DpdkDriver(1, List.of("-l", Integer.toString(cpus.length() - 1))).open("net_null0", 0);

        assertThat(Cpus.allowed()).isEqualTo(cpus);
        assertThat(signalHandlers()).isEqualTo(handlers);
        assertThat(Traffic.sh("ls -d /var/run/dpdk/* /tmp/dpdk/* $XDG_RUNTIME_DIR/dpdk/* || true"))
                .doesNotContain("ribway-" + ProcessHandle.current().pid());
    }

    @Test
    void whatCannotBeOpenedIsRefusedWithTheWayToMendIt() throws Exception {
        write("in.pcap", frames(0, 1));
        write("empty.pcap", List.of());
        DpdkDriver two = new DpdkDriver(2, NO_HUGE_PAGES);
        driver.open("net_null0", 0);

        assertRefused(driver, "", 0, "needs a device");
        assertRefused(driver, "net_null0", 0, "net_null0: another port already uses this device");
        assertRefused(driver, "net_nothing0", 0, "that its driver is installed");
        assertRefused(driver, "fffe:ff:1f.0", 0, "sudo dpdk-devbind.py --bind=vfio-pci fffe:ff:1f.0");
        assertRefused(driver, "net_pcap0,rx_pcap=absent.pcap", 0, "Check its name and arguments");
        assertRefused(driver, "net_pcap0,rx_pcap=absent.pcap,infinite_rx=1", 0, "absent.pcap");
        assertRefused(driver, "net_pcap0,rx_pcap=empty.pcap,infinite_rx=1", 0, "empty.pcap has no frame");
        assertRefused(driver, "net_pcap0,rx_pcap=in.pcap", 65_000, "an MTU of 65000 is more than");
        assertRefused(driver, memif(0, "server"), 9000, "Give both ends bsize=16384");
        assertRefused(driver, memif(0, "client"), 0, "needs its server to run first");
        assertRefused(two, "net_pcap0,rx_pcap=in.pcap", 0, "2 workers need a queue each, but it has 1");
        assertRefused(new DpdkDriver(1, List.of()), "net_null1", 0, "with other arguments");
        assertThat(two.open("net_pcap0,rx_pcap=in.pcap,rx_pcap=in.pcap", 0).description())
                .endsWith("2 queues");
    }

    @Test
    void aLackOfMemoryIsNamed() {
        assertRefused(new DpdkDriver(1, List.of("--no-huge", "-m", "32")), "net_null0", 0, "--no-huge -m MEGABYTES");
    }

    @Test
    void badEalArgumentsAreQuotedOnEveryAttempt() {
        DpdkDriver bad = new DpdkDriver(1, List.of("--no-such-option"));

        assertRefused(bad, "net_null0", 0, "--no-such-option': Invalid argument");
        assertRefused(bad, "net_null1", 0, "--no-such-option': Invalid argument");
    }

    private static long buffersOf(DpdkDriver driver) {
        return driver.countBuffers(() -> {}).getFirst().total();
    }

    private static void assertRefused(DpdkDriver driver, String device, int mtu, String words) {
        assertThatThrownBy(() -> driver.open(device, mtu))
                .isInstanceOf(PortException.class)
                .hasMessageContaining(words);
    }

    @SuppressWarnings("restricted")
    private static List<Long> signalHandlers() throws Throwable {
        Linker linker = Linker.nativeLinker();
        MethodHandle sigaction = linker.downcallHandle(
                linker.defaultLookup().findOrThrow("sigaction"),
                FunctionDescriptor.ofVoid(ValueLayout.JAVA_INT, ValueLayout.ADDRESS, ValueLayout.ADDRESS));
        MemorySegment action = Arena.ofAuto().allocate(256, Long.BYTES);
        List<Long> handlers = new ArrayList<>();
        for (int signal = 1; signal < 32; signal++) {
            sigaction.invokeExact(signal, MemorySegment.NULL, action);
            handlers.add(action.get(ValueLayout.JAVA_LONG, 0));
        }
        return handlers;
    }

    private static String memif(int number, String role) {
        // A server and a client in one process must spell their socket differently.
        String socket = Path.of("").toAbsolutePath() + (role.equals("server") ? "/memif" : "/./memif");
        return "net_memif%d,role=%s,socket-abstract=no,socket=%s".formatted(number, role, socket);
    }

    private static void write(String file, List<byte[]> frames) throws IOException {
        try (CaptureWriter writer = CaptureWriter.create(Path.of(file))) {
            for (byte[] frame : frames) {
                writer.write(0, frame);
            }
        }
    }
}
