package io.ribway.control.forwarder;

import io.ribway.fastpath.port.PortException;
import io.ribway.fastpath.port.PortSpec;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Command;
import io.ribway.fastpath.shared.Counters;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.Lane;
import io.ribway.fastpath.shared.Punt;
import io.ribway.fastpath.shared.PuntClass;
import io.ribway.fastpath.shared.Request;
import io.ribway.fastpath.shared.Ring;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fastpath.shared.Total;
import io.ribway.fastpath.wire.Memory;
import io.ribway.fib.memory.Readers;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gives the forwarder its orders and collects what it passes up. Only the control thread calls it. */
public final class ForwarderClient implements Readers {
    private static final Punt[] PUNTS = Punt.values();
    private static final int PUNTS_PER_RING = 32;

    /** A frame that a worker has passed up, as {@link Punt} describes it. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Punted(int worker, Punt punt, int ingress, int argument, byte[] frame) {}

    private record Answer(int id, boolean done, String text) {}

    private final Channel channel;
    private final Runnable whileWaiting;
    private int requestId;

    /** Calls {@code whileWaiting} in every wait. It must throw {@link ForwarderLostException} when that is futile. */
    public ForwarderClient(Channel channel, Runnable whileWaiting) {
        this.channel = channel;
        this.whileWaiting = whileWaiting;
    }

    public Channel channel() {
        return channel;
    }

    public void publish(Tables tables) {
        Answer answer = request(Request.PUBLISH, 0, tables.path().toString());
        if (!answer.done()) {
            throw new ForwarderLostException("the forwarder cannot use the tables: " + answer.text());
        }
    }

    public void useHugePages(long offset, long length) {
        request(Request.USE_HUGE_PAGES, 0, offset + " " + length);
    }

    /** Returns the port's description. */
    public String openPort(int number, PortSpec spec, int mtu) throws PortException {
        Answer answer = request(Request.OPEN_PORT, number, mtu + " " + spec);
        if (!answer.done()) {
            throw new PortException(answer.text());
        }
        return answer.text();
    }

    /** Has the workers start to read the ports that have been opened since the last call. */
    public void startReceiving() {
        request(Request.START_RECEIVING, 0, "");
    }

    public void closePort(int number) {
        request(Request.CLOSE_PORT, number, "");
    }

    public void awaitWarm() {
        request(Request.AWAIT_WARM, 0, "");
    }

    /** Lets the last frames out, and has the forwarder close its ports and end. */
    public void stop() {
        synchronize();
        request(Request.STOP, 0, "");
    }

    /** Sends a frame of the router's own. */
    public void send(int egress, byte[] frame) {
        if (!channel.lanes().getFirst().commands().offer(Command.SEND.ordinal(), egress, 0, frame)) {
            channel.controlCounters().add(Total.ORIGINATED_LOST, 1);
        }
    }

    /** Gives a held packet back to its worker. */
    public void release(Punted held) {
        Ring commands = channel.lanes().get(held.worker()).commands();
        if (!commands.offer(Command.RELEASE.ordinal(), held.ingress(), 0, held.frame())) {
            drop(held, Drop.CONTROL_RING_FULL);
        }
    }

    /** Gives up on a held packet. */
    public void drop(Punted held, Drop reason) {
        Counters counters = channel.controlCounters();
        counters.add(Total.HELD, -1);
        counters.add(reason, 1);
        counters.add(held.ingress(), reason.interfaceCounter(), 1);
    }

    /** Takes a few frames from every ring of every worker, and returns how many. */
    public int poll(Consumer<Punted> to) {
        int work = 0;
        for (int i = 0; i < channel.lanes().size(); i++) {
            int worker = i;
            Ring.Handler handler = (type, ingress, argument, address, length) ->
                    to.accept(new Punted(worker, PUNTS[type], ingress, argument, Memory.read(address, length)));
            for (PuntClass puntClass : PuntClass.values()) {
                work += channel.lanes().get(worker).punts(puntClass).poll(handler, PUNTS_PER_RING);
            }
        }
        return work;
    }

    /** Returns once every worker has carried out its commands and uses the tables as they are now. */
    public void synchronize() {
        long epoch = beginEpoch();
        while (!haveReached(epoch)
                || !channel.lanes().stream().map(Lane::commands).allMatch(Ring::isEmpty)) {
            whileWaiting.run();
        }
    }

    @Override
    public long beginEpoch() {
        return channel.beginEpoch();
    }

    @Override
    public boolean haveReached(long epoch) {
        return channel.lanes().stream().allMatch(lane -> lane.epochReached() >= epoch);
    }

    @Override
    public void await(long epoch) {
        while (!haveReached(epoch)) {
            whileWaiting.run();
        }
    }

    private Answer request(Request request, int number, String text) {
        int id = ++requestId;
        if (!channel.requests().offer(request.ordinal(), id, number, text.getBytes(StandardCharsets.UTF_8))) {
            return new Answer(id, false, "the request is too long: " + text.length() + " characters");
        }
        List<Answer> answers = new ArrayList<>();
        Ring.Handler collect = (type, answered, unused, address, length) -> answers.add(new Answer(
                answered,
                type == Request.Reply.DONE.ordinal(),
                new String(Memory.read(address, length), StandardCharsets.UTF_8)));
        while (answers.isEmpty() || answers.getLast().id() != id) {
            if (channel.replies().poll(collect, 1) == 0) {
                whileWaiting.run();
            }
        }
        return answers.getLast();
    }
}
