package io.ribway.control.forwarder;

import static java.util.Objects.requireNonNull;

import io.ribway.fastpath.port.BufferCount;
import io.ribway.fastpath.port.PortException;
import io.ribway.fastpath.port.PortSpec;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Liveness;
import io.ribway.fastpath.shared.PortTable;
import io.ribway.fastpath.shared.Request;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fastpath.wire.Memory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts requests to the forwarder's supervisor. It remembers what it has set up, and sets that up again in a forwarder
 * that has had to be replaced.
 */
public final class Requests {
    /** A port that is open in the forwarder, with the MTU that is needed of it, or 0. */
    public record Opened(int number, PortSpec spec, int mtu, String description) {}

    private static final long RETRY_INTERVAL_NS = TimeUnit.SECONDS.toNanos(2);

    private record Answer(int id, boolean done, String text) {}

    private final Channel channel;
    private final Keeper keeper;
    private final Consumer<String> log;
    private final Map<Integer, Opened> ports = new TreeMap<>();
    private @Nullable Tables published;

    /** A predecessor's last request may still be answered, so the numbers do not start where its did. */
    private int lastId = (int) System.nanoTime();

    /** The ports that could not be opened again. */
    private final Set<Integer> lost = new HashSet<>();

    private long retryNs;
    private int replacements;

    public Requests(Channel channel, Keeper keeper, Consumer<String> log) {
        this.channel = channel;
        this.keeper = keeper;
        this.log = log;
    }

    /** Where the tables in use can be opened, if there are any. */
    public Optional<Path> locateTables() {
        return Optional.of(insist(Request.LOCATE_TABLES, 0, ""))
                .filter(path -> !path.isEmpty())
                .map(Path::of);
    }

    /** Takes over the ports that an earlier control process left open. */
    public List<Opened> adoptPorts() {
        for (int number = 0; number < PortTable.SIZE; number++) {
            if (channel.ports().mtu(number) == 0) {
                // It has never been open.
                continue;
            }
            String[] lines = insist(Request.DESCRIBE_PORT, number, "").split("\n", 2);
            if (lines.length == 2) {
                ports.put(number, new Opened(number, PortSpec.parse(lines[0]), 0, lines[1]));
            }
        }
        return List.copyOf(ports.values());
    }

    public void publish(Tables tables) {
        insist(Request.PUBLISH, 0, tables.path().toString());
        published = tables;
    }

    /** Lets ports that are opened together share buffers. It is only a hint, so opening reports any fault. */
    public void expectPorts(List<PortSpec> specs) {
        specs.forEach(spec -> ask(Request.EXPECT_PORT, 0, spec.toString()));
    }

    public Opened openPort(int number, PortSpec spec, int mtu) throws PortException {
        Answer answer = askToOpen(number, spec, mtu);
        if (answer == null || !answer.done()) {
            // It is not tried again, since the device may be what ended the forwarder.
            throw new PortException(answer == null ? "the forwarder failed while it opened " + spec : answer.text());
        }
        Opened port = new Opened(number, spec, mtu, answer.text());
        ports.put(number, port);
        lost.remove(number);
        return port;
    }

    /** A port as it was last opened. */
    public Opened port(int number) {
        return requireNonNull(ports.get(number));
    }

    /** Opens a port again with a larger MTU, which briefly takes its link down. After a failure it is as before. */
    public void raiseMtu(int number, int mtu) throws PortException {
        try {
            openPort(number, port(number).spec(), mtu);
        } catch (PortException e) {
            if (insist(Request.DESCRIBE_PORT, number, "").isEmpty()) {
                reopen(number);
            }
            throw e;
        }
    }

    /** Says which MTU a port needs whenever it is opened again. */
    public void needMtu(int number, int mtu) {
        Opened port = port(number);
        ports.put(number, new Opened(number, port.spec(), mtu, port.description()));
    }

    public List<BufferCount> countBuffers() {
        return insist(Request.COUNT_BUFFERS, 0, "")
                .lines()
                .map(BufferCount::parse)
                .toList();
    }

    /** Has the workers start to read the ports that have been opened since the last call. */
    public void startReceiving() {
        insist(Request.START_RECEIVING, 0, "");
    }

    public void closePort(int number) {
        ports.remove(number);
        lost.remove(number);
        insist(Request.CLOSE_PORT, number, "");
    }

    /** A forwarder that is replaced loses its twins, which the {@link TwinTable} then shows. */
    public void openTwin(int interfaceIndex, String name) throws PortException {
        Answer answer = ask(Request.OPEN_TWIN, interfaceIndex, name);
        if (answer == null || !answer.done()) {
            throw new PortException(answer == null ? "the forwarder failed while it made one" : answer.text());
        }
    }

    public void closeTwin(int interfaceIndex) {
        insist(Request.CLOSE_TWIN, interfaceIndex, "");
    }

    public void awaitWarm() {
        insist(Request.AWAIT_WARM, 0, "");
    }

    /** Has the forwarder close its ports and end. Nothing else may be asked afterwards. */
    public void stop() {
        int id = ++lastId;
        offer(Request.STOP, id, 0, "");
        while (takeAnswer(id) == null && keeper.fault() == null) {
            keeper.pause();
        }
    }

    /** Replaces the forwarder if it has failed, and opens again the ports that are stale or lost. */
    public void watch() {
        replaceIfFailed();
        if (!lost.isEmpty() && System.nanoTime() - retryNs > 0) {
            retryNs = System.nanoTime() + RETRY_INTERVAL_NS;
            for (int number : List.copyOf(lost)) {
                if (reopen(number)) {
                    startReceiving();
                }
            }
        }
        for (int number : List.copyOf(ports.keySet())) {
            if (channel.ports().isStale(number) && !lost.contains(number)) {
                log.accept(port(number).spec() + " has been replaced or changed; opening it again");
                reopen(number);
            }
        }
    }

    private void replaceIfFailed() {
        String fault = keeper.fault();
        if (fault != null) {
            replacements++;
            keeper.replace(fault, channel.requests()::skipAll);
            restore();
        }
    }

    /** One step of a wait for the forwarder. */
    void pause() {
        replaceIfFailed();
        keeper.pause();
    }

    private void restore() {
        int generation = replacements;
        lost.clear();
        expectPorts(ports.values().stream().map(Opened::spec).toList());
        for (int number : List.copyOf(ports.keySet())) {
            reopen(number);
            if (generation != replacements) {
                // It failed again, and a newer call has restored its successor.
                return;
            }
        }
        if (published != null) {
            publish(published);
            startReceiving();
            log.accept("the forwarder runs again");
        }
    }

    /** Returns whether the port is open now. */
    private boolean reopen(int number) {
        Opened port = port(number);
        Answer answer = askToOpen(number, port.spec(), port.mtu());
        if (answer == null) {
            return false;
        }
        if (answer.done()) {
            ports.put(number, new Opened(number, port.spec(), port.mtu(), answer.text()));
            lost.remove(number);
        } else if (lost.add(number)) {
            channel.ports().setLiveness(number, Liveness.DEAD);
            retryNs = System.nanoTime() + RETRY_INTERVAL_NS;
            log.accept(port.spec() + " is down until it can be opened again: " + answer.text());
        }
        return answer.done();
    }

    private @Nullable Answer askToOpen(int number, PortSpec spec, int mtu) {
        return ask(Request.OPEN_PORT, number, mtu + " " + spec);
    }

    /** For a request that does no harm when it is repeated. */
    private String insist(Request request, int port, String text) {
        Answer answer = null;
        while (answer == null) {
            answer = ask(request, port, text);
        }
        if (!answer.done()) {
            throw new ForwarderLostException("the forwarder cannot go on: " + answer.text());
        }
        return answer.text();
    }

    /** Null if the forwarder was replaced before it answered. */
    private @Nullable Answer ask(Request request, int port, String text) {
        int id = ++lastId;
        int generation = replacements;
        if (!offer(request, id, port, text)) {
            return new Answer(id, false, "the request is too long: " + text.length() + " characters");
        }
        Answer answer = takeAnswer(id);
        while (answer == null && generation == replacements) {
            pause();
            answer = takeAnswer(id);
        }
        return answer;
    }

    private boolean offer(Request request, int id, int port, String text) {
        boolean taken = channel.requests().offer(request.ordinal(), id, port, text.getBytes(StandardCharsets.UTF_8));
        channel.supervisorAlarm().raise();
        return taken;
    }

    private @Nullable Answer takeAnswer(int id) {
        List<Answer> answers = new ArrayList<>();
        channel.replies()
                .poll(
                        (type, answered, unused, address, length) -> answers.add(new Answer(
                                answered,
                                type == Request.Reply.DONE.ordinal(),
                                new String(Memory.read(address, length), StandardCharsets.UTF_8))),
                        Integer.MAX_VALUE);
        return answers.stream().filter(answer -> answer.id() == id).findFirst().orElse(null);
    }
}
