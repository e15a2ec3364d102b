package io.ribway.fastpath.port.xdp;

import io.ribway.fastpath.port.BufferPool;
import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.port.PortQueue;
import io.ribway.linux.Alarm;

/** One worker's sockets on a device. It receives from all of them and sends on one. */
final class XdpQueue implements PortQueue {
    /** In copy mode a frame takes microseconds to send, and a longer burst would keep the other ports waiting. */
    static final int BURST = 64;

    private final XdpPool pool;
    private final Census census;
    private final Receiver[] receivers;
    private final Sender sender;
    private int first;

    XdpQueue(XdpPool pool, Receiver[] receivers, Sender sender) {
        this.pool = pool;
        census = pool.census();
        this.receivers = receivers;
        this.sender = sender;
    }

    @Override
    public BufferPool pool() {
        return pool;
    }

    @Override
    public void receive(Frames frames) {
        frames.count = 0;
        census.answerIfAsked();
        sender.upkeep();
        // The sockets take turns at going first, so that a busy one cannot starve the others.
        int next = first;
        do {
            receivers[next].receive(frames);
            next = following(next);
        } while (next != first);
        first = following(first);
    }

    @Override
    public int send(Frames frames) {
        return sender.send(frames);
    }

    void reportRefusalsTo(Alarm alarm) {
        sender.reportRefusalsTo(alarm);
    }

    int lentForReceiving() {
        int lent = 0;
        for (Receiver receiver : receivers) {
            lent += receiver.lent();
        }
        return lent;
    }

    int lentForSending() {
        return sender.lent();
    }

    private int following(int index) {
        return index + 1 == receivers.length ? 0 : index + 1;
    }
}
