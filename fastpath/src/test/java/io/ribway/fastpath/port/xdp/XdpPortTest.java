package io.ribway.fastpath.port.xdp;

import static io.ribway.fastpath.port.child.Traffic.await;
import static io.ribway.fastpath.port.child.Traffic.frame;
import static io.ribway.fastpath.port.child.Traffic.frames;
import static io.ribway.fastpath.port.child.Traffic.receive;
import static io.ribway.fastpath.port.child.Traffic.send;
import static io.ribway.fastpath.port.child.Traffic.sh;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.fastpath.port.BufferCount;
import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.port.PortQueue;
import io.ribway.fastpath.port.child.Allocation;
import io.ribway.fastpath.port.child.InChildJvm;
import io.ribway.fastpath.port.child.Traffic;
import io.ribway.linux.Alarm;
import io.ribway.linux.Cpus;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

@InChildJvm({"unshare", "--net"})
class XdpPortTest {
    private final XdpDriver driver = new XdpDriver(1);

    @BeforeAll
    static void needsRoot() {
        Veth.assumeAvailable();
    }

    @Test
    void framesCrossAVethPairWholeAndInOrder() throws Exception {
        Veth.pair("a", 1);
        sh("ip link set a0 address 02:01:02:03:04:f5 mtu 1774; ip link set a1 mtu 1774");
        Port near = Veth.open(driver, "a0", 1);
        Port far = Veth.open(driver, "a1", 1);

        assertThat(near.description()).isEqualTo("AF_XDP on a0, native mode, copying, 1 queue");
        assertThat(near.mac()).hasToString("02:01:02:03:04:f5");
        assertThat(near.mtu()).isEqualTo(1774);
        assertThat(near.speed()).isEqualTo(10_000_000_000L);
        assertThat(near.receivesUnfinishedChecksums()).isTrue();
        for (int first = 0; first < 3 * XdpPool.BUFFERS; first += Frames.CAPACITY) {
            List<byte[]> burst = frames(first, Frames.CAPACITY);
            assertThat(send(near.queue(0), burst)).isEqualTo(burst.size());
            assertThat(receive(far.queue(0), burst.size()).toArray()).isEqualTo(burst.toArray());
        }
        send(near.queue(0), List.of(frame(1, 1792)));
        assertThat(receive(far.queue(0), 1)).containsExactly(frame(1, 1792));
        assertThat(send(near.queue(0), List.of(frame(1, 1793)))).isZero();
        assertThat(far.missed()).isZero();
    }

    @Test
    void jumboFramesCrossWholeAndInOrderAmongSmallOnes() throws Exception {
        Veth.pair("a", 1);
        sh("ip link set a1 mtu 9216");
        Port near = driver.open("a0", 9216);
        Port far = Veth.open(driver, "a1", 1);
        assertThat(List.of(near.ownMtu(), near.mtu(), far.ownMtu(), far.mtu())).containsExactly(1500, 9216, 9216, 9216);

        Traffic.assertEveryLengthCrosses(near.queue(0), far.queue(0), 9234);

        assertThat(near.queue(0).pool().allocate(new Frames(), 9235)).isFalse();
        assertThat(far.missed()).isZero();
        assertThat(driver.countBuffers(() -> {}))
                .extracting(BufferCount::unaccounted)
                .containsExactly(0L, 0L);
        near.close();
        assertThat(Veth.settings("a0")).contains("mtu 1500");

        sh("ip link add br0 mtu 9216 type bridge; ip link set a0 mtu 9216 master br0 up");
        Port bridge = Veth.open(driver, "br0", 1);
        await("carrier", bridge::linkUp);
        assertThat(bridge.description()).contains("generic mode");
        Traffic.assertEveryLengthCrosses(far.queue(0), bridge.queue(0), 9230);
    }

    @Test
    void aPortIsStaleOnceItsDeviceIsChangedOrReplaced() throws Exception {
        Veth.pair("a", 1);
        for (String change :
                List.of("ip link set a0 address 02:00:00:00:00:07", "ip link set a0 mtu 1400", "ethtool -L a0 rx 2")) {
            try (Port port = driver.open("a0", 0)) {
                sh("ip link set a0 down; ip link set a0 up");
                assertThat(port.isStale()).isFalse();
                sh(change);
                assertThat(port.isStale()).as(change).isTrue();
            }
        }
        Port port = driver.open("a0", 0);
        String index = sh("ip -oneline link show a0 | cut -d: -f1").strip();

        sh("ip link del a0");
        assertThat(port.isStale()).isFalse();
        sh("ip link add a0 index " + index + " address 02:00:00:00:00:07 mtu 1400 type veth");
        assertThat(port.isStale()).isTrue();
    }

    @Test
    void everyQueueReachesAWorker() throws Exception {
        Veth.pair("a", 4);
        Port near = Veth.open(new XdpDriver(4), "a0", 4);
        Port far = Veth.open(new XdpDriver(Cpus.parse("0-2")), "a1", 3);

        for (int queue = 0; queue < 4; queue++) {
            send(near.queue(queue), frames(queue, 1));
            assertThat(receive(far.queue(queue % 3), 1)).containsExactlyElementsOf(frames(queue, 1));
        }
        assertThat(far.queue(0).pool()).isNotSameAs(far.queue(1).pool());
    }

    @Test
    void aDeviceWithoutNativeXdpRunsInGenericMode() throws Exception {
        Veth.pair("a", 1);
        sh("ip link add br0 type bridge; ip link set a0 master br0 up");
        Port bridge = Veth.open(driver, "br0", 1);
        Port far = Veth.open(driver, "a1", 1);
        await("carrier", bridge::linkUp);

        assertThat(bridge.description()).isEqualTo("AF_XDP on br0, generic mode, copying, 1 queue");
        send(far.queue(0), frames(1, 1));
        assertThat(receive(bridge.queue(0), 1)).containsExactlyElementsOf(frames(1, 1));
        send(bridge.queue(0), frames(2, 1));
        assertThat(receive(far.queue(0), 1)).containsExactlyElementsOf(frames(2, 1));
    }

    @Test
    void theFirstFrameLostForWantOfCarrierRaisesTheAlarm() throws Exception {
        Veth.pair("a", 1);
        Port near = Veth.open(driver, "a0", 1);
        Port far = Veth.open(driver, "a1", 1);
        Alarm alarm = new Alarm();
        assertThat(near.reportRefusalsTo(alarm)).isTrue();
        await("carrier", near::linkUp);
        send(near.queue(0), frames(0, 1));
        assertThat(receive(far.queue(0), 1)).hasSize(1);
        assertThat(alarm.await(0)).isFalse();

        sh("ip link set a1 down");
        send(near.queue(0), frames(1, 1));

        assertThat(alarm.await(0)).isTrue();
        assertThat(near.linkUp()).isFalse();
    }

    @Test
    void closingLeavesTheDeviceAsItWasFound() throws Exception {
        Veth.pair("a", 1);
        String before = Veth.settings("a0");
        Port port = driver.open("a0", 1500);

        assertThat(before).contains("rx-vlan-offload: on");
        assertThat(Veth.settings("a0")).contains(",UP", "prog/xdp", "allmulti 1", "rx-vlan-offload: off");
        port.close();
        assertThat(Veth.settings("a0")).isEqualTo(before);
    }

    @Test
    void framesThatFindNoBufferAreMissed() throws Exception {
        Veth.pair("a", 1);
        Port near = Veth.open(driver, "a0", 1);
        Port far = Veth.open(driver, "a1", 1);

        for (int burst = 0; burst < 40; burst++) {
            send(near.queue(0), frames(0, 64));
        }

        await("the count", () -> far.missed() == 40 * 64 - 2048);
        assertThat(receive(far.queue(0), 2048)).hasSize(2048);
    }

    @Test
    void sendingGoesOnAfterEitherEndWasDown() throws Exception {
        Veth.pair("a", 1);
        Port near = Veth.open(driver, "a0", 1);
        Port far = Veth.open(driver, "a1", 1);
        PortQueue queue = near.queue(0);
        int buffers = Traffic.countBuffers(queue.pool());

        for (int flap = 0; flap < 3; flap++) {
            sh("ip link set a1 down");
            assertThat(near.linkUp()).isFalse();
            send(queue, frames(0, 64));
            assertThat(Traffic.countBuffers(queue.pool())).isEqualTo(buffers);
            sh("ip link set a1 up");
            assertThat(near.linkUp()).isTrue();
        }
        sh("ip link set a0 down");
        assertThat(near.linkUp()).isFalse();
        assertThat(send(queue, frames(100, 40))).isEqualTo(40);
        assertThat(send(queue, frames(200, 40))).isZero();
        sh("ip link set a0 name renamed; ip link set renamed up");

        assertThat(near.linkUp()).isTrue();
        await(
                "the ring to drain",
                () -> Traffic.poll(queue).isEmpty() && Traffic.countBuffers(queue.pool()) == buffers);
        assertThat(send(queue, frames(140, 1))).isOne();
        assertThat(receive(far.queue(0), 41)).containsExactlyElementsOf(frames(100, 41));
    }

    @Test
    void aDeletedDeviceIsDownAndItsSuccessorIsLeftAlone() throws Exception {
        Veth.pair("a", 1);
        Port port = Veth.open(driver, "a0", 1);
        sh("ip link del a0");
        Veth.pair("a", 1);
        sh("ip link set a0 up; ip link set a1 up");

        send(port.queue(0), frames(0, 64));
        assertThat(send(port.queue(0), frames(0, 64))).isZero();
        assertThat(Traffic.poll(port.queue(0))).isEmpty();
        assertThat(port.linkUp()).isFalse();
        assertThat(port.speed()).isZero();
        assertThat(port.missed()).isZero();
        port.close();

        assertThat(Traffic.countBuffers(port.queue(0).pool())).isEqualTo(XdpPool.BUFFERS);
        assertThat(driver.open("a1", 0).linkUp()).isTrue();
    }

    @Test
    void portsComeAndGoUnderTrafficAndNoBufferOrDescriptorIsLost() throws Exception {
        Veth.pair("a", 1);
        Veth.pair("b", 2);
        Port near = Veth.open(driver, "a0", 1);
        Port far = Veth.open(driver, "a1", 1);
        AtomicReference<List<Port>> lent = new AtomicReference<>(List.of());
        AtomicInteger cycles = new AtomicInteger();
        AtomicBoolean running = new AtomicBoolean(true);
        CompletableFuture<Void> worker = CompletableFuture.runAsync(() -> {
            while (running.get()) {
                List<byte[]> burst = frames(cycles.get(), 64);
                send(near.queue(0), burst);
                assertThat(receive(far.queue(0), 64).toArray()).isEqualTo(burst.toArray());
                for (Port port : lent.get()) {
                    Traffic.poll(port.queue(0));
                    send(port.queue(0), burst);
                }
                cycles.incrementAndGet();
            }
        });
        String descriptors = "ls -l /proc/$PPID/fd | grep -Ec 'socket|bpf'";
        String before = sh(descriptors);

        for (int round = 0; round < 20; round++) {
            List<Port> ports = List.of(driver.open("b0", 0), driver.open("b1", 0));
            for (List<Port> inUse : List.of(ports, List.<Port>of())) {
                lent.set(inUse);
                int seen = cycles.get();
                await("the worker", () -> worker.isDone() || cycles.get() > seen + 5);
            }
            ports.forEach(Port::close);
        }
        running.set(false);
        worker.get();

        assertThat(sh(descriptors)).isEqualTo(before);
        near.close();
        far.close();
        assertThat(Traffic.countBuffers(near.queue(0).pool())).isEqualTo(XdpPool.BUFFERS);
        driver.close();
    }

    @Test
    @InChildJvm({"unshare", "--net", "env", Allocation.REPEATABLE})
    void nothingIsAllocatedFromTheFirstCallOn() throws Exception {
        Veth.pair("a", 2);

        Veth.pair("b", 1);
        sh("ip link set b0 mtu 9000; ip link set b1 mtu 9000");

        assertThat(Allocation.bytesUsing(driver.open("a0", 0), driver.open("a1", 0), Traffic.LENGTH))
                .isZero();
        assertThat(Allocation.bytesUsing(driver.open("b0", 0), driver.open("b1", 0), 4000))
                .isZero();
    }
}
