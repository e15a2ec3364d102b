package io.ribway.fastpath.forwarder;

import static java.util.Objects.requireNonNull;

import io.ribway.fastpath.port.Driver;
import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.port.PortException;
import io.ribway.fastpath.port.PortSpec;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.PortTable;
import io.ribway.fastpath.shared.Request;
import io.ribway.fastpath.shared.Ring;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fastpath.wire.Memory;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the control thread's {@link Request}s and watches the links. At rest it allocates nothing, so the
 * forwarder's JVM has no garbage to collect.
 */
final class Supervisor implements Agent {
    /** What differs between a forwarder with threads and one that is stepped. */
    interface Host {
        /** Lets the workers run for a moment. */
        void yieldToWorkers();

        /** Returns once the JIT has compiled what the workers run. */
        void awaitWarm();
    }

    private static final long STATISTICS_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int MAX_REPLY_CHARS = 2000;

    private final Channel channel;
    private final Map<String, Driver> drivers;
    private final List<Worker> workers;
    private final NanoClock clock;
    private final Host host;
    private final Ring.Handler onRequest = this::onRequest;
    private final @Nullable Port[] ports = new Port[PortTable.SIZE];
    private final Set<Integer> receiving = new TreeSet<>();
    private @Nullable Tables tables;
    private long statisticsDueNs = Long.MIN_VALUE;
    private boolean stopped;

    Supervisor(Channel channel, Map<String, Driver> drivers, List<Worker> workers, NanoClock clock, Host host) {
        this.channel = channel;
        this.drivers = drivers;
        this.workers = workers;
        this.clock = clock;
        this.host = host;
    }

    @Override
    public int doWork() {
        long nowNs = clock.nanoTime();
        boolean statisticsDue = nowNs >= statisticsDueNs;
        if (statisticsDue) {
            statisticsDueNs = nowNs + STATISTICS_INTERVAL_NS;
        }
        for (int number = 0; number < ports.length; number++) {
            Port port = ports[number];
            if (port != null) {
                watchLink(number, port);
                if (statisticsDue) {
                    channel.ports().setMissed(number, port.missed());
                }
            }
        }
        return channel.requests().poll(onRequest, 1);
    }

    boolean isStopped() {
        return stopped;
    }

    /** Closes every port. The workers must still be running, or have ended for good. */
    void stop(boolean workersRun) {
        stopped = true;
        List<Port> open = List.copyOf(openPorts().values());
        Arrays.fill(ports, null);
        receiving.clear();
        if (workersRun) {
            handOver();
        }
        open.forEach(Port::close);
    }

    /** Frees what the workers used. They have ended. */
    @Override
    public void onClose() {
        drivers.values().forEach(Driver::close);
        if (tables != null) {
            tables.close();
        }
    }

    @Override
    public String roleName() {
        return "supervisor";
    }

    private void watchLink(int number, Port port) {
        boolean up = port.linkUp();
        if (up != channel.ports().linkUp(number)) {
            channel.ports().setLink(number, up);
            channel.ports().setSpeed(number, up ? port.speed() : 0);
        }
    }

    private void onRequest(int type, int id, int number, long address, int length) {
        String text = new String(Memory.read(address, length), StandardCharsets.UTF_8);
        Request.Reply reply = Request.Reply.DONE;
        String answer = "";
        try {
            switch (Request.values()[type]) {
                case PUBLISH -> publish(Path.of(text));
                case USE_HUGE_PAGES -> useHugePages(text.split(" ", 2));
                case OPEN_PORT -> answer = open(number, text);
                case START_RECEIVING -> startReceiving();
                case CLOSE_PORT -> close(number);
                case AWAIT_WARM -> host.awaitWarm();
                case STOP -> stop(true);
            }
        } catch (PortException | IOException e) {
            reply = Request.Reply.FAILED;
            answer = String.valueOf(e.getMessage());
        }
        answer = answer.substring(0, Math.min(answer.length(), MAX_REPLY_CHARS));
        channel.replies().offer(reply.ordinal(), id, 0, answer.getBytes(StandardCharsets.UTF_8));
    }

    private void publish(Path file) throws IOException {
        Tables old = tables;
        tables = Tables.open(file);
        handOver();
        if (old != null) {
            old.close();
        }
    }

    private void useHugePages(String[] range) {
        requireNonNull(tables).useHugePages(Long.parseLong(range[0]), Long.parseLong(range[1]));
    }

    private String open(int number, String text) throws PortException {
        int space = text.indexOf(' ');
        PortSpec spec = PortSpec.parse(text.substring(space + 1));
        Driver driver = drivers.get(spec.kind());
        if (driver == null) {
            throw new PortException("there are no ports of the kind '" + spec.kind() + "'");
        }
        Port port = driver.open(spec.device(), Integer.parseInt(text.substring(0, space)));
        ports[number] = port;
        channel.ports().describe(number, port.mac(), port.mtu());
        watchLink(number, port);
        handOver();
        return port.description();
    }

    private void startReceiving() {
        if (receiving.addAll(openPorts().keySet())) {
            handOver();
        }
    }

    private void close(int number) {
        receiving.remove(number);
        Port port = ports[number];
        if (port != null) {
            ports[number] = null;
            channel.ports().setLink(number, false);
            handOver();
            port.close();
        }
    }

    /** Gives each worker a pipeline over the present ports and tables, and waits until none uses an older one. */
    private void handOver() {
        if (tables == null) {
            return;
        }
        Map<Integer, Port> open = openPorts();
        for (Worker worker : workers) {
            worker.use(tables, open, receiving);
        }
        long[] before = workers.stream().mapToLong(Worker::cycles).toArray();
        for (int i = 0; i < before.length; i++) {
            while (workers.get(i).cycles() < before[i] + 2) {
                host.yieldToWorkers();
            }
        }
    }

    private Map<Integer, Port> openPorts() {
        Map<Integer, Port> open = new TreeMap<>();
        for (int number = 0; number < ports.length; number++) {
            Port port = ports[number];
            if (port != null) {
                open.put(number, port);
            }
        }
        return open;
    }
}
