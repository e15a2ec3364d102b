package io.ribway.fastpath.port.dpdk;

import io.ribway.dpdk.DpdkException;
import io.ribway.dpdk.Eal;
import io.ribway.dpdk.EthDevice;
import io.ribway.dpdk.Mempool;
import io.ribway.fastpath.port.BufferCount;
import io.ribway.fastpath.port.Driver;
import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.port.PortException;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.BitUtil;

/** Opens DPDK's Ethernet devices, each named by its device arguments. DPDK starts with the first. */
public final class DpdkDriver implements Driver {
    /** For each mempool: a worker's cache, and what waits in its send queues on some 25 ports of other mempools. */
    private static final int COMMON_BUFFERS = 13_824;

    /** For each port: a worker's receive queue and send queue. */
    private static final int QUEUE_BUFFERS = 2048 + 512;

    /** Enough for three ports that are opened one by one, or for many more that are opened together. */
    public static final long HUGE_BYTES_PER_WORKER = 128 << 20;

    private static final int MIN_FRAME_BYTES = 2048;

    private final List<String> ealArguments;
    private final Mempools mempools;
    private final List<DpdkPool> pools;
    private final Set<String> expected = new HashSet<>();

    /** {@code ealArguments} are DPDK's command line, without the program's name. They override Ribway's defaults. */
    public DpdkDriver(int workers, List<String> ealArguments) {
        this.ealArguments = List.copyOf(ealArguments);
        mempools = new Mempools(workers * COMMON_BUFFERS);
        pools = Stream.generate(() -> new DpdkPool(mempools)).limit(workers).toList();
    }

    @Override
    public void expect(String devargs) {
        expected.add(devargs);
    }

    @Override
    public Port open(String devargs, int mtu) throws PortException {
        expected.remove(devargs);
        try {
            return probeAndStart(devargs, mtu);
        } catch (PortException e) {
            // The change that named the others is given up.
            expected.clear();
            throw e;
        }
    }

    @Override
    public List<BufferCount> countBuffers(Runnable awaitWorkers) {
        return Arrays.stream(mempools.all()).map(DpdkDriver::count).reduce(BufferCount::plus).stream()
                .toList();
    }

    @Override
    public void close() {
        mempools.close();
    }

    private Port probeAndStart(String devargs, int mtu) throws PortException {
        String name = devargs.replaceFirst(",.*", "");
        if (name.isBlank()) {
            throw new PortException("a DPDK port needs a device: a PCI address, or a name such as net_memif0");
        }
        try {
            Preload preload = Preload.of(devargs);
            Eal.start(ealArguments, pools.size() * HUGE_BYTES_PER_WORKER);
            EthDevice device = EthDevice.probe(devargs);
            try {
                return start(name, devargs, device, mtu, preload);
            } catch (DpdkException | PortException e) {
                device.close();
                throw e;
            }
        } catch (DpdkException | IOException e) {
            throw new PortException(name + ": " + e.getMessage(), e);
        }
    }

    private Port start(String name, String devargs, EthDevice device, int wantedMtu, Preload preload)
            throws DpdkException, PortException {
        EthDevice.Info info = device.info();
        int workers = pools.size();
        int mtu = Math.max(wantedMtu, info.mtu());
        checkQueues(name, info);
        MtuLimit limit = MtuLimit.of(name, devargs, info);
        limit.check(mtu);
        int needed = Math.max(mtu + MtuLimit.FRAMING_BYTES, Math.max(preload.longestFrame(), limit.longestFrame()));
        int frameBytes =
                BitUtil.align(Math.clamp(needed, MIN_FRAME_BYTES, MtuLimit.MAX_FRAME_BYTES), MtuLimit.FRAME_BYTES_UNIT);
        Mempools.Claim claim = mempools.claim(ownBuffers(preload), frameBytes, info.numaNode(), this::expectedBuffers);
        try {
            device.start(workers, mtu, claim.mempool());
        } catch (DpdkException e) {
            mempools.release(claim);
            throw e;
        }
        Rehearsal.run(mempools, device.port());
        List<DpdkQueue> queues = IntStream.range(0, workers)
                .mapToObj(worker -> new DpdkQueue(pools.get(worker), device.port(), worker))
                .toList();
        String description = "DPDK on %s, driver %s, %s"
                .formatted(name, info.driver(), workers == 1 ? "1 queue" : workers + " queues");
        return new DpdkPort(description, info, mtu, limit, device, queues, () -> mempools.release(claim));
    }

    private int ownBuffers(Preload preload) {
        return pools.size() * QUEUE_BUFFERS + preload.frames();
    }

    private int expectedBuffers() {
        int buffers = 0;
        for (String devargs : expected) {
            try {
                buffers += ownBuffers(Preload.of(devargs));
            } catch (IOException _) {
                // That port says so itself, when it is opened.
            }
        }
        return buffers;
    }

    /** DPDK does not tell which queue holds a buffer. */
    private static BufferCount count(Mempool mempool) {
        long free = mempool.available();
        return new BufferCount("DPDK", mempool.buffers(), free, mempool.buffers() - free, 0);
    }

    private void checkQueues(String name, EthDevice.Info info) throws PortException {
        if (info.maxQueues() < pools.size()) {
            String more = info.driver().equals("net_pcap") ? ", or give rx_pcap and tx_pcap once for each worker" : "";
            throw new PortException("%s: %d workers need a queue each, but it has %d. Name fewer CPUs in --cpu-list%s"
                    .formatted(name, pools.size(), info.maxQueues(), more));
        }
    }
}
