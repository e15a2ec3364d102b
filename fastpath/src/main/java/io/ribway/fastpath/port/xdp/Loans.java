package io.ribway.fastpath.port.xdp;

/**
 * The buffers that the kernel holds for one socket. A closed socket returns nothing, and a zero-copy driver keeps
 * buffers that are in no ring, so only this record can bring them back.
 */
final class Loans {
    private final boolean[] lent = new boolean[XdpPool.BUFFERS];

    void lend(long buffer) {
        lent[(int) buffer / XdpPool.BUFFER_BYTES] = true;
    }

    void settle(long buffer) {
        lent[(int) buffer / XdpPool.BUFFER_BYTES] = false;
    }

    /** The supervisor calls this once, when neither the worker nor the kernel uses the socket. */
    void recall(XdpPool pool) {
        for (int index = 0; index < lent.length; index++) {
            if (lent[index]) {
                pool.giveBack((long) index * XdpPool.BUFFER_BYTES);
            }
        }
    }
}
