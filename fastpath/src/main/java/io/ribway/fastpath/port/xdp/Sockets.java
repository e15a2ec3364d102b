package io.ribway.fastpath.port.xdp;

import io.ribway.linux.Mapping;
import io.ribway.linux.Syscall;
import io.ribway.linux.xdp.RingMemory;
import io.ribway.linux.xdp.XdpSocket;
import io.ribway.linux.xdp.XdpSocket.Ring;
import io.ribway.linux.xdp.XdpStatistics;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A socket for each receive queue of a device. Queue {@code q} belongs to worker {@code q % workers}. */
final class Sockets {
    private record Bound(XdpSocket socket, XdpPool pool, Loans loans) {}

    private final Pools pools;
    private final int share;
    private final XdpSocket.Mode mode;
    private final List<Bound> bound = new ArrayList<>();

    /** Each socket will hold {@code share} empty buffers. */
    Sockets(Pools pools, int share, XdpSocket.Mode mode) {
        this.pools = pools;
        this.share = share;
        this.mode = mode;
    }

    /** Opens the socket of the next queue. */
    XdpSocket add(int deviceIndex, Undo undo) {
        int queue = bound.size();
        XdpPool pool = pools.of(queue % pools.workers());
        if (isChained()) {
            // Otherwise the worker would wait for each page.
            Mapping.useHugePages(pool.jumbo().memory().segment());
        }
        XdpSocket socket = XdpSocket.open(pool.memory().segment(), XdpPool.BUFFER_BYTES, deviceIndex, queue, mode);
        Loans loans = new Loans();
        undo.add(() -> loans.recall(pool));
        if (socket.isZeroCopy()) {
            // Until then the device may still write into the buffers.
            undo.add(() -> XdpSocket.awaitRelease(deviceIndex, queue));
        }
        undo.add(socket::close);
        bound.add(new Bound(socket, pool, loans));
        return socket;
    }

    boolean isZeroCopy() {
        return bound.stream().allMatch(each -> each.socket().isZeroCopy());
    }

    boolean allCopy() {
        return bound.stream().noneMatch(each -> each.socket().isZeroCopy());
    }

    XdpStatistics[] statistics() {
        return bound.stream().map(each -> new XdpStatistics(each.socket())).toArray(XdpStatistics[]::new);
    }

    /** Call it once, when all sockets are open. */
    XdpQueue[] workerQueues(Undo undo) {
        XdpQueue[] queues = new XdpQueue[pools.workers()];
        for (int worker = 0; worker < queues.length; worker++) {
            queues[worker] = queueOf(worker);
            pools.of(worker).census().include(queues[worker], undo);
        }
        return queues;
    }

    private boolean isChained() {
        return mode == XdpSocket.Mode.COPY_CHAINS;
    }

    private XdpQueue queueOf(int worker) {
        Receiver[] receivers = IntStream.iterate(
                        worker, queue -> queue < bound.size(), queue -> queue + pools.workers())
                .mapToObj(queue -> receiver(bound.get(queue)))
                .toArray(Receiver[]::new);
        return new XdpQueue(pools.of(worker), receivers, sender(bound.get(worker)));
    }

    private Receiver receiver(Bound of) {
        RingMemory received = of.socket().ring(Ring.RECEIVE);
        RingMemory fill = of.socket().ring(Ring.FILL);
        Doorbell doorbell = new Doorbell(Syscall.RECVFROM, of.socket().fd());
        return new Receiver(of.pool(), of.loans(), received, fill, doorbell, share, isChained());
    }

    private Sender sender(Bound of) {
        RingMemory sending = of.socket().ring(Ring.SEND);
        RingMemory completed = of.socket().ring(Ring.COMPLETION);
        Doorbell doorbell = new Doorbell(Syscall.SENDTO, of.socket().fd());
        return new Sender(of.pool(), of.loans(), sending, completed, doorbell, isChained());
    }
}
