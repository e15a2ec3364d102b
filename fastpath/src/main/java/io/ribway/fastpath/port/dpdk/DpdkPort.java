package io.ribway.fastpath.port.dpdk;

import io.ribway.dpdk.EthDevice;
import io.ribway.dpdk.ShimCalls;
import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.port.PortException;
import io.ribway.fastpath.port.PortQueue;
import io.ribway.fib.ip.MacAddress;
import io.ribway.linux.Alarm;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A started DPDK device. */
final class DpdkPort implements Port {
    private static final long BITS_PER_MEGABIT = 1_000_000;

    /** The first takes no frame without a peer, and the others never lose their link. A NIC may go on taking them. */
    private static final Set<String> SURE_TO_REFUSE = Set.of("net_memif", "net_pcap", "net_null");

    private final String description;
    private final EthDevice.Info info;
    private final int mtu;
    private final MtuLimit limit;
    private final EthDevice device;
    private final List<DpdkQueue> queues;
    private @Nullable Runnable afterClose;

    DpdkPort(
            String description,
            EthDevice.Info info,
            int mtu,
            MtuLimit limit,
            EthDevice device,
            List<DpdkQueue> queues,
            Runnable afterClose) {
        this.description = description;
        this.info = info;
        this.mtu = mtu;
        this.limit = limit;
        this.device = device;
        this.queues = queues;
        this.afterClose = afterClose;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public MacAddress mac() {
        return new MacAddress(info.mac());
    }

    @Override
    public int mtu() {
        return mtu;
    }

    @Override
    public int ownMtu() {
        return info.mtu();
    }

    @Override
    public void checkMtu(int wanted) throws PortException {
        limit.check(wanted);
    }

    @Override
    public boolean isStale() {
        return ShimCalls.isBroken(device.port());
    }

    @Override
    public boolean linkUp() {
        return ShimCalls.link(device.port()) >= 0;
    }

    @Override
    public boolean reportRefusalsTo(Alarm alarm) {
        queues.forEach(queue -> queue.reportRefusalsTo(alarm));
        return SURE_TO_REFUSE.contains(info.driver());
    }

    @Override
    public long speed() {
        return Math.max(0, ShimCalls.link(device.port())) * BITS_PER_MEGABIT;
    }

    @Override
    public long missed() {
        return ShimCalls.missed(device.port());
    }

    @Override
    public boolean receivesUnfinishedChecksums() {
        return false;
    }

    @Override
    public PortQueue queue(int worker) {
        return queues.get(worker);
    }

    @Override
    public void close() {
        if (afterClose != null) {
            device.close();
            afterClose.run();
            afterClose = null;
        }
    }
}
