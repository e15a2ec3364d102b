package io.ribway.fastpath.port.xdp;

import io.ribway.fastpath.port.BufferCount;
import io.ribway.fastpath.port.Driver;
import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.port.PortException;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fib.ip.MacAddress;
import io.ribway.linux.Cpus;
import io.ribway.linux.Errno;
import io.ribway.linux.LinuxException;
import io.ribway.linux.net.Ethtool;
import io.ribway.linux.net.NetDevice;
import io.ribway.linux.xdp.RedirectProgram;
import io.ribway.linux.xdp.XdpSocket;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/** Opens the kernel's network devices as AF_XDP ports. While a port is open, the kernel receives nothing from it. */
public final class XdpDriver implements Driver {
    /** The largest MTU whose frames fit one buffer, and so need no chain. */
    public static final int PLAIN_MTU = XdpPool.MAX_FRAME_BYTES - Ethernet.HEADER - Ethernet.TAG_BYTES;

    private static final String VETH = "veth";
    private static final String VLAN_STRIPPING = "rx-vlan-hw-parse";

    /** These would hide VLAN tags, or the frames that carry them. */
    private static final Set<String> VLAN_OFFLOADS = Set.of(VLAN_STRIPPING, "rx-vlan-stag-hw-parse", "rx-vlan-filter");

    /** Drivers that pass on frames of this machine's own stack, with no hardware between to finish the checksums. */
    private static final Set<String> LOCAL_DRIVERS = Set.of(VETH, "bridge", "macvlan");

    private final Pools pools;
    private final long[] prelude;

    /** The {@code prelude} is that of each port's {@link RedirectProgram}. */
    public XdpDriver(int workers, long... prelude) {
        this.prelude = prelude.clone();
        pools = new Pools(Collections.nCopies(workers, OptionalInt.empty()));
    }

    /** For a worker on each of these CPUs, whose buffers then lie on its NUMA node. */
    public XdpDriver(BitSet cpus) {
        prelude = new long[0];
        pools = new Pools(cpus.stream().mapToObj(Cpus::numaNodeOf).toList());
    }

    @Override
    public Port open(String name, int mtu) throws PortException {
        Undo undo = new Undo();
        try {
            NetDevice device = NetDevice.find(name)
                    .orElseThrow(() -> new PortException(
                            name + ": no such interface in this network namespace. To list them: ip -brief link"));
            undo.add(device::close);
            Requirements.check(device, pools.workers());
            XdpPort port = takeOver(device, mtu, undo);
            Rehearsal.run(port);
            return port;
        } catch (LinuxException e) {
            undo.run();
            throw Requirements.explain(name, e);
        } catch (PortException e) {
            undo.run();
            throw e;
        }
    }

    @Override
    public List<BufferCount> countBuffers(Runnable awaitWorkers) {
        return pools.count(awaitWorkers);
    }

    @Override
    public void close() {
        pools.close();
    }

    private XdpPort takeOver(NetDevice device, int wantedMtu, Undo undo) throws PortException {
        int ownMtu = Math.min(device.mtu(), Port.MAX_MTU);
        int maxMtu = XdpSocket.canChain() ? Port.MAX_MTU : PLAIN_MTU;
        Requirements.checkMtu(device.name(), wantedMtu == 0 ? ownMtu : wantedMtu, maxMtu);
        String driver = device.ethtool().driver();
        int queues = device.ethtool().channels().receiveQueues();
        int share = pools.promise(device.name(), queues, undo);
        raiseMtu(device, wantedMtu, undo);
        int deviceMtu = device.mtu();
        int mtu = Math.min(deviceMtu, maxMtu);
        boolean chained = mtu > PLAIN_MTU;
        RedirectProgram program = new RedirectProgram(queues, chained, prelude);
        undo.add(program::close);
        boolean inDriver = attach(program, device, driver.equals(VETH));
        Sockets sockets = new Sockets(pools, share, modeFor(chained, inDriver));
        boolean keepsTags = showVlanTags(device.ethtool(), undo);
        undo.add(device.receiveAllMulticast()::close);
        if (!device.isUp()) {
            device.setUp(true);
            undo.add(() -> device.setUp(false));
        }
        for (int queue = 0; queue < queues; queue++) {
            program.redirect(queue, sockets.add(device.index(), undo));
        }
        String description = "AF_XDP on %s, %s mode, %s, %s%s"
                .formatted(
                        device.name(),
                        inDriver ? "native" : "generic",
                        sockets.isZeroCopy() ? "zero-copy" : "copying",
                        queues == 1 ? "1 queue" : queues + " queues",
                        keepsTags ? "" : ", may strip VLAN tags");
        MacAddress mac = new MacAddress(device.macAddress());
        XdpPort.Facts facts = new XdpPort.Facts(
                device.name(), description, mac, Math.min(ownMtu, mtu), mtu, maxMtu, LOCAL_DRIVERS.contains(driver));
        return new XdpPort(facts, device, device.watch(mac.bits(), deviceMtu), sockets, undo);
    }

    /** Nobody else could do it later: drivers refuse an MTU that the attached program was not loaded for. */
    private static void raiseMtu(NetDevice device, int mtu, Undo undo) throws PortException {
        int before = device.mtu();
        if (mtu <= before) {
            return;
        }
        try {
            device.setMtu(mtu);
        } catch (LinuxException e) {
            throw Requirements.mtuRefusal(device.name(), mtu, e);
        }
        undo.add(() -> {
            if (device.mtu() == mtu) {
                device.setMtu(before);
            }
        });
    }

    /**
     * Chains are always copied. Without copying, Intel's ice takes at most five buffers for a frame, 8960 bytes, and
     * would lose a longer one in silence.
     */
    private static XdpSocket.Mode modeFor(boolean chained, boolean inDriver) {
        if (chained) {
            return XdpSocket.Mode.COPY_CHAINS;
        }
        return inDriver ? XdpSocket.Mode.TRY_ZERO_COPY : XdpSocket.Mode.COPY;
    }

    /** Returns whether the program runs in native mode. */
    private static boolean attach(RedirectProgram program, NetDevice device, boolean veth) throws PortException {
        try {
            attachInMode(program, device, true);
            return true;
        } catch (LinuxException e) {
            // Only native mode makes a veth peer cut its TCP into frames. Otherwise ping would work and TCP stall.
            if (veth) {
                throw Requirements.vethRefusal(device.name(), e);
            }
            attachInMode(program, device, false);
            return false;
        }
    }

    private static void attachInMode(RedirectProgram program, NetDevice device, boolean inDriver) throws PortException {
        try {
            program.attach(device.index(), inDriver);
        } catch (LinuxException e) {
            switch (e.errno()) {
                case Errno.EBUSY -> throw Requirements.alreadyAttached(device.name(), inDriver);
                case Errno.EEXIST -> throw Requirements.alreadyAttached(device.name(), !inDriver);
                default -> throw e;
            }
        }
    }

    /** Returns false if the device insists on stripping them. */
    private static boolean showVlanTags(Ethtool ethtool, Undo undo) {
        Set<String> active = new HashSet<>(ethtool.activeFeatures());
        active.retainAll(VLAN_OFFLOADS);
        ethtool.setFeatures(active, false);
        undo.add(() -> ethtool.setFeatures(active, true));
        return !ethtool.activeFeatures().contains(VLAN_STRIPPING);
    }
}
