package io.ribway.fastpath.forwarder;

import io.ribway.fastpath.liveness.LinkWatcher;
import io.ribway.fastpath.port.BufferCount;
import io.ribway.fastpath.port.Driver;
import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.port.PortException;
import io.ribway.fastpath.port.PortSpec;
import io.ribway.fastpath.shared.Liveness;
import io.ribway.fastpath.shared.PortTable;
import io.ribway.linux.LinuxException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The supervisor's ports, by their numbers in the {@link PortTable}. */
final class OpenPorts implements AutoCloseable {
    private record Open(PortSpec spec, Port port, LinkWatcher.Watched watched) {}

    private final PortTable table;
    private final Map<String, Driver> drivers;
    private final Runnable handOver;
    private final Map<Integer, Open> open = new TreeMap<>();

    /** It includes a port that could not be opened again, so that it receives at once when it can. */
    private final Set<Integer> receiving = new TreeSet<>();

    /** {@code handOver} returns once the other threads use exactly the ports that are open. */
    OpenPorts(PortTable table, Map<String, Driver> drivers, Runnable handOver) {
        this.table = table;
        this.drivers = new TreeMap<>(drivers);
        this.handOver = handOver;
    }

    void expect(PortSpec spec) {
        Driver driver = drivers.get(spec.kind());
        if (driver != null && open.values().stream().map(Open::spec).noneMatch(spec::equals)) {
            driver.expect(spec.device());
        }
    }

    /** Returns the port's description. A port that has this number is closed first, unless the MTU is out of reach. */
    String open(int number, PortSpec spec, int mtu) throws PortException {
        Driver driver = drivers.get(spec.kind());
        if (driver == null) {
            throw new PortException("there are no ports of the kind '" + spec.kind() + "'");
        }
        Open former = open.get(number);
        if (former != null) {
            former.port().checkMtu(mtu);
            release(number);
        }
        Port port = driver.open(spec.device(), mtu);
        LinkWatcher.Watched watched = former == null
                ? new LinkWatcher.Watched(number, port)
                : former.watched().succeededBy(port);
        table.describe(number, port.mac(), port.ownMtu(), port.mtu());
        table.setMissed(number, watched.missed());
        open.put(number, new Open(spec, port, watched));
        handOver.run();
        return port.description();
    }

    /** As {@link Request#DESCRIBE_PORT} answers. */
    String describe(int number) {
        Open found = open.get(number);
        return found == null ? "" : found.spec() + "\n" + found.port().description();
    }

    void startReceiving() {
        if (receiving.addAll(open.keySet())) {
            handOver.run();
        }
    }

    void remove(int number) {
        receiving.remove(number);
        release(number);
    }

    void removeAll() {
        List.copyOf(open.keySet()).forEach(this::remove);
    }

    Map<Integer, Port> byNumber() {
        Map<Integer, Port> ports = new TreeMap<>();
        open.forEach((number, each) -> ports.put(number, each.port()));
        return ports;
    }

    Set<Integer> receiving() {
        Set<Integer> numbers = new TreeSet<>(receiving);
        numbers.retainAll(open.keySet());
        return numbers;
    }

    List<LinkWatcher.Watched> watched() {
        return open.values().stream().map(Open::watched).toList();
    }

    /** As {@link Request#COUNT_BUFFERS} answers. */
    String countBuffers(Runnable awaitWorkers) {
        return drivers.values().stream()
                .flatMap(driver -> driver.countBuffers(awaitWorkers).stream())
                .map(BufferCount::toLine)
                .collect(Collectors.joining("\n"));
    }

    /** The other threads have ended. */
    @Override
    public void close() {
        open.values().forEach(OpenPorts::shut);
        drivers.values().forEach(Driver::close);
    }

    private void release(int number) {
        Open leaving = open.remove(number);
        if (leaving != null) {
            handOver.run();
            table.setLiveness(number, Liveness.DEAD);
            shut(leaving);
        }
    }

    /** A device that refuses its old settings must not take the other ports with it. */
    private static void shut(Open leaving) {
        try {
            leaving.port().close();
        } catch (LinuxException e) {
            System.err.println(leaving.spec() + " could not be left as it was found: " + e.getMessage());
        }
    }
}
