package io.ribway.perf.generator;

import static io.ribway.linux.xdp.Bpf.Size.BYTE;
import static io.ribway.linux.xdp.Bpf.Size.HALF_WORD;
import static io.ribway.linux.xdp.Bpf.Size.WORD;

import io.ribway.fastpath.wire.Ethernet;
import io.ribway.linux.xdp.Bpf;
import io.ribway.perf.traffic.Mark;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * XDP code for the generator's end of a veth, which turns each frame back to the router a fixed number of times.
 *
 * <p>Sending a frame costs the generator as much as it costs the router, so with one pass either may be the limit. A
 * veth delivers on the sender's core. So for a frame that is turned back, all the work is on the router's.
 */
final class Reflector {
    private static final int RESULT = 0;
    private static final int CONTEXT = 1;
    private static final int FRAME = 2;
    private static final int FRAME_END = 3;
    private static final int ONE = 4;
    private static final int OTHER = 5;

    /** In {@code struct xdp_md}. */
    private static final int DATA = 0;

    private static final int DATA_END = 4;
    private static final int XDP_TX = 3;

    private Reflector() {}

    /** A frame without a {@link Mark}, or one that has made its passes, goes on to the code that follows. */
    static long[] code(int passes) {
        if (passes == 1) {
            return new long[0];
        }
        long[] count = {
            Bpf.load(WORD, FRAME, CONTEXT, DATA),
            Bpf.load(WORD, FRAME_END, CONTEXT, DATA_END),
            Bpf.load(WORD, ONE, CONTEXT, DATA),
            Bpf.add(ONE, Mark.END),
            Bpf.leaveIfAbove(ONE, FRAME_END),
            Bpf.load(BYTE, ONE, FRAME, Mark.MAGIC),
            Bpf.leaveUnlessEqual(ONE, Mark.MAGIC_VALUE),
            Bpf.load(BYTE, ONE, FRAME, Mark.WAY),
            Bpf.add(ONE, Mark.ONE_RETURN),
            Bpf.leaveIfAtLeast(ONE, passes * Mark.ONE_RETURN),
            Bpf.store(BYTE, FRAME, Mark.WAY, ONE)
        };
        long[] send = {Bpf.set(RESULT, XDP_TX), Bpf.exit()};
        return Bpf.block(
                Stream.of(count, swapMacs(), send).flatMapToLong(Arrays::stream).toArray());
    }

    private static long[] swapMacs() {
        return IntStream.of(0, 2, 4)
                .boxed()
                .flatMapToLong(at -> LongStream.of(
                        Bpf.load(HALF_WORD, ONE, FRAME, Ethernet.DESTINATION + at),
                        Bpf.load(HALF_WORD, OTHER, FRAME, Ethernet.SOURCE + at),
                        Bpf.store(HALF_WORD, FRAME, Ethernet.DESTINATION + at, OTHER),
                        Bpf.store(HALF_WORD, FRAME, Ethernet.SOURCE + at, ONE)))
                .toArray();
    }
}
