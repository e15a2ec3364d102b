package io.ribway.fastpath.port.xdp;

import io.ribway.linux.Syscall;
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
    private final List<Bound> bound = new ArrayList<>();

    /** Each socket will hold {@code share} empty buffers. */
    Sockets(Pools pools, int share) {
        this.pools = pools;
        this.share = share;
    }

    /** Opens the socket of the next queue. */
    XdpSocket add(int deviceIndex, boolean tryZeroCopy, Undo undo) {
        int queue = bound.size();
        XdpPool pool = pools.of(queue % pools.workers());
        XdpSocket socket =
                XdpSocket.open(pool.memory().segment(), XdpPool.BUFFER_BYTES, deviceIndex, queue, tryZeroCopy);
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

    XdpStatistics[] statistics() {
        return bound.stream().map(each -> new XdpStatistics(each.socket())).toArray(XdpStatistics[]::new);
    }

    XdpQueue[] workerQueues() {
        return IntStream.range(0, pools.workers()).mapToObj(this::queueOf).toArray(XdpQueue[]::new);
    }

    private XdpQueue queueOf(int worker) {
        Receiver[] receivers = IntStream.iterate(
                        worker, queue -> queue < bound.size(), queue -> queue + pools.workers())
                .mapToObj(queue -> receiver(bound.get(queue)))
                .toArray(Receiver[]::new);
        return new XdpQueue(pools.of(worker), receivers, sender(bound.get(worker)));
    }

    private Receiver receiver(Bound of) {
        SharedRing received = SharedRing.fromKernel(of.socket().ring(Ring.RECEIVE));
        SharedRing fill = SharedRing.toKernel(of.socket().ring(Ring.FILL));
        Doorbell doorbell = new Doorbell(Syscall.RECVFROM, of.socket().fd());
        return new Receiver(of.pool(), of.loans(), received, fill, doorbell, share);
    }

    private static Sender sender(Bound of) {
        SharedRing sending = SharedRing.toKernel(of.socket().ring(Ring.SEND));
        SharedRing completed = SharedRing.fromKernel(of.socket().ring(Ring.COMPLETION));
        Doorbell doorbell = new Doorbell(Syscall.SENDTO, of.socket().fd());
        return new Sender(of.pool(), of.loans(), sending, completed, doorbell);
    }
}
