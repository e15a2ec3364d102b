package io.ribway.fastpath.port.xdp;

import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.port.PortException;
import io.ribway.fastpath.port.PortQueue;
import io.ribway.fib.ip.MacAddress;
import io.ribway.linux.Alarm;
import io.ribway.linux.net.Carrier;
import io.ribway.linux.net.DeviceWatch;
import io.ribway.linux.net.Ethtool;
import io.ribway.linux.net.NetDevice;
import io.ribway.linux.xdp.XdpStatistics;

/** A device whose frames all go to AF_XDP sockets. */
final class XdpPort implements Port {
    /** What does not change while the port is open. */
    record Facts(
            String name,
            String description,
            MacAddress mac,
            int ownMtu,
            int mtu,
            int maxMtu,
            boolean unfinishedChecksums) {}

    private final Facts facts;
    private final Ethtool ethtool;
    private final Carrier carrier;
    private final DeviceWatch watch;
    private final XdpQueue[] queues;
    private final XdpStatistics[] statistics;
    private final boolean copies;
    private final Undo undo;

    XdpPort(Facts facts, NetDevice device, DeviceWatch watch, Sockets sockets, Undo undo) {
        this.facts = facts;
        this.watch = watch;
        this.undo = undo;
        ethtool = device.ethtool();
        carrier = device.carrier();
        queues = sockets.workerQueues(undo);
        statistics = sockets.statistics();
        copies = sockets.allCopy();
    }

    @Override
    public String description() {
        return facts.description();
    }

    @Override
    public MacAddress mac() {
        return facts.mac();
    }

    @Override
    public int mtu() {
        return facts.mtu();
    }

    @Override
    public int ownMtu() {
        return facts.ownMtu();
    }

    @Override
    public void checkMtu(int mtu) throws PortException {
        Requirements.checkMtu(facts.name(), mtu, facts.maxMtu());
    }

    /** A port whose device is gone stays as it is, and down, until there is one to open. */
    @Override
    public boolean isStale() {
        return statistics[0].hasLostDevice() ? watch.nameIsInUse() : watch.hasChanged();
    }

    @Override
    public boolean linkUp() {
        return carrier.isPresent();
    }

    /** In copy mode the kernel drops a frame for a device without carrier at once, and says so: __dev_direct_xmit. */
    @Override
    public boolean reportRefusalsTo(Alarm alarm) {
        for (XdpQueue queue : queues) {
            queue.reportRefusalsTo(alarm);
        }
        return copies;
    }

    @Override
    public long speed() {
        return ethtool.speed();
    }

    @Override
    public long missed() {
        long missed = 0;
        for (XdpStatistics socket : statistics) {
            missed += socket.dropped();
        }
        return missed;
    }

    @Override
    public boolean receivesUnfinishedChecksums() {
        return facts.unfinishedChecksums();
    }

    @Override
    public PortQueue queue(int worker) {
        return queues[worker];
    }

    @Override
    public void close() {
        undo.run();
    }
}
