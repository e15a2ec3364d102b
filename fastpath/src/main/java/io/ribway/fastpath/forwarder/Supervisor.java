package io.ribway.fastpath.forwarder;

import io.ribway.fastpath.host.TwinDevices;
import io.ribway.fastpath.liveness.LinkWatcher;
import io.ribway.fastpath.port.Driver;
import io.ribway.fastpath.port.PortException;
import io.ribway.fastpath.port.PortSpec;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Request;
import io.ribway.fastpath.shared.Ring;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fastpath.wire.Memory;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.agrona.concurrent.Agent;
import org.jspecify.annotations.Nullable;

/** Carries out the control thread's {@link Request}s. At rest it allocates nothing. */
final class Supervisor implements Agent {
    /** What differs between a forwarder with threads and one that is stepped. */
    interface Host {
        /** Lets the workers and the link watcher run for a moment. */
        void yieldToOthers();

        /** Returns once the JIT has compiled what the workers run. */
        void awaitWarm();

        /** Stops all threads for a moment. */
        void collectGarbage();
    }

    private static final int MAX_REPLY_CHARS = 4000;

    private final Channel channel;
    private final OpenPorts ports;
    private final List<Worker> workers;
    private final LinkWatcher watcher;
    private final @Nullable TwinDevices twins;
    private final Host host;
    private final Ring.Handler onRequest = this::onRequest;
    private @Nullable Tables tables;
    private boolean stopped;

    Supervisor(
            Channel channel,
            Map<String, Driver> drivers,
            List<Worker> workers,
            LinkWatcher watcher,
            @Nullable TwinDevices twins,
            Host host) {
        this.channel = channel;
        ports = new OpenPorts(channel.ports(), drivers, this::handOver);
        this.workers = workers;
        this.watcher = watcher;
        this.twins = twins;
        this.host = host;
    }

    @Override
    public int doWork() {
        channel.beginSupervisorCycle();
        return channel.requests().poll(onRequest, 1);
    }

    boolean isStopped() {
        return stopped;
    }

    boolean hasTables() {
        return tables != null;
    }

    /** Closes what is still open. The other threads have ended. */
    @Override
    public void onClose() {
        ports.close();
        if (twins != null) {
            twins.close();
        }
        if (tables != null) {
            tables.close();
        }
    }

    @Override
    public String roleName() {
        return "supervisor";
    }

    private void onRequest(int type, int id, int port, long address, int length) {
        String text = new String(Memory.read(address, length), StandardCharsets.UTF_8);
        Request.Reply reply = Request.Reply.DONE;
        String answer = "";
        try {
            switch (Request.values()[type]) {
                case LOCATE_TABLES ->
                    answer = tables == null ? "" : tables.path().toString();
                case PUBLISH -> publish(Path.of(text));
                case OPEN_PORT -> answer = open(port, text);
                case EXPECT_PORT -> ports.expect(PortSpec.parse(text));
                case DESCRIBE_PORT -> answer = ports.describe(port);
                case START_RECEIVING -> startReceiving();
                case CLOSE_PORT -> ports.remove(port);
                case AWAIT_WARM -> host.awaitWarm();
                case STOP -> stop();
                case OPEN_TWIN -> openTwin(port, text);
                case CLOSE_TWIN -> closeTwin(port);
                case COUNT_BUFFERS -> answer = ports.countBuffers(() -> awaitTwoCycles(workerCycles()));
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

    private String open(int number, String text) throws PortException {
        int space = text.indexOf(' ');
        int mtu = Integer.parseInt(text.substring(0, space));
        return ports.open(number, PortSpec.parse(text.substring(space + 1)), mtu);
    }

    /** Opening ports can leave the heap so full that the next small object would stop the workers. */
    private void startReceiving() {
        if (ports.receiving().isEmpty() && !ports.byNumber().isEmpty()) {
            host.collectGarbage();
        }
        ports.startReceiving();
    }

    private void openTwin(int index, String name) throws PortException {
        if (twins == null) {
            throw new PortException("the forwarder was started without a host namespace");
        }
        closeTwin(index);
        twins.add(index, name);
    }

    private void closeTwin(int index) {
        if (twins != null) {
            twins.remove(index, this::awaitTwoCycles);
        }
    }

    private void stop() {
        stopped = true;
        ports.removeAll();
    }

    /** Gives the other threads the present ports and tables, and waits until none of them uses older ones. */
    private void handOver() {
        watcher.watch(ports.watched());
        for (Worker worker : workers) {
            if (tables != null) {
                worker.use(tables, ports.byNumber(), ports.receiving());
            }
        }
        List<LongSupplier> threads = new ArrayList<>(workerCycles());
        threads.add(channel::watcherCycles);
        awaitTwoCycles(threads);
    }

    private List<LongSupplier> workerCycles() {
        return workers.stream().<LongSupplier>map(worker -> worker::cycles).toList();
    }

    private void awaitTwoCycles(List<LongSupplier> threads) {
        long[] before = threads.stream().mapToLong(LongSupplier::getAsLong).toArray();
        for (int i = 0; i < before.length; i++) {
            while (threads.get(i).getAsLong() < before[i] + 2) {
                host.yieldToOthers();
            }
        }
    }
}
