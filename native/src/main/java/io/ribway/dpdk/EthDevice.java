package io.ribway.dpdk;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** A port of a DPDK Ethernet device. One thread controls it, while others use its queues through {@link ShimCalls}. */
public final class EthDevice implements AutoCloseable {
    private static final int INFO_FIELDS = 6;
    private static final Pattern PCI_ADDRESS = Pattern.compile("(\\p{XDigit}+:){1,2}\\p{XDigit}+\\.\\d");
    private static final Set<Integer> CLAIMED = ConcurrentHashMap.newKeySet();

    private final int port;
    private boolean started;
    private boolean closed;

    /**
     * What a device can do.
     *
     * @param maxQueues how many pairs of a receive queue and a send queue it can have
     * @param mac the Ethernet address in the low 48 bits, first octet highest
     */
    public record Info(String driver, int maxQueues, int mtu, int maxMtu, int numaNode, long mac) {}

    private EthDevice(int port) {
        this.port = port;
    }

    /** Plugs a device in, unless the environment's arguments have done so. {@link Eal} must run. */
    public static EthDevice probe(String devargs) throws DpdkException {
        String name = devargs.replaceFirst(",.*", "");
        try (Arena arena = Arena.ofConfined()) {
            long whole = arena.allocateFrom(devargs).address();
            // A device has one port, unless it also stands for its virtual functions.
            long selector = devargs.contains(",representor=")
                    ? whole
                    : arena.allocateFrom(name).address();
            long port = Shim.call("port_find", selector);
            if (port < 0 && Shim.call("probe", whole) >= 0) {
                port = Shim.call("port_find", selector);
            }
            if (port < 0) {
                throw new DpdkException("DPDK cannot open it. " + advice(name));
            }
            if (!CLAIMED.add((int) port)) {
                throw new DpdkException("another port already uses this device");
            }
            return new EthDevice((int) port);
        }
    }

    /** DPDK's number for it. */
    public int port() {
        return port;
    }

    @SuppressWarnings("restricted")
    public Info info() throws DpdkException {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment out = arena.allocate(ValueLayout.JAVA_LONG, INFO_FIELDS);
            Shim.check(Shim.call("port_info", port, out.address()), "cannot query the device");
            long[] field = out.toArray(ValueLayout.JAVA_LONG);
            String driver = MemorySegment.ofAddress(field[5])
                    .reinterpret(Integer.MAX_VALUE)
                    .getString(0);
            return new Info(driver, (int) field[0], (int) field[1], (int) field[2], (int) field[3], field[4]);
        }
    }

    /** Starts so many pairs of queues, with flows spread over them where the device can, and all multicast let in. */
    public void start(int queues, int mtu, Mempool pool) throws DpdkException {
        Shim.check(Shim.call("port_configure", port, queues, mtu), "cannot configure the device");
        for (int queue = 0; queue < queues; queue++) {
            Shim.check(Shim.call("port_add_queue", port, queue, pool.address()), "cannot set up queue " + queue);
        }
        if (Shim.call("port_start", port) < 0) {
            throw new DpdkException("the device does not start. DPDK has logged why; a memif client, for one,"
                    + " needs its server to run first");
        }
        started = true;
    }

    /** Stops the device, which frees the buffers in its queues, and unplugs it. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            Shim.call("port_remove", port, started ? 1 : 0);
            CLAIMED.remove(port);
        }
    }

    private static String advice(String name) {
        if (PCI_ADDRESS.matcher(name).matches()) {
            return "The device must exist (dpdk-devbind.py --status), and most must be bound first:"
                    + " sudo dpdk-devbind.py --bind=vfio-pci " + name;
        }
        return "Check its name and arguments, and that its driver is installed: apt-cache search librte-net";
    }
}
