package io.ribway.perf.lookup;

import io.ribway.fib.ip.Family;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file of addresses in memory, as the arrays that the pipeline would fill, and a pass of lookups over it. */
final class Pass {
    private final OurFib fib;
    private final boolean ipv4;
    private final int count;

    /** An array for each burst. Those of the other family are empty. */
    private final int[][] destinations;

    private final long[][] highs;
    private final long[][] lows;

    Pass(OurFib fib, Family family, Path file) throws IOException {
        this.fib = fib;
        ipv4 = family == Family.IPV4;
        count = Math.toIntExact(Files.size(file) * Byte.SIZE / family.bits());
        int bursts = Math.ceilDiv(count, OurFib.BURST);
        destinations = new int[ipv4 ? bursts : 0][OurFib.BURST];
        highs = new long[ipv4 ? 0 : bursts][OurFib.BURST];
        lows = new long[ipv4 ? 0 : bursts][OurFib.BURST];
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            for (int i = 0; i < count; i++) {
                if (ipv4) {
                    destinations[i / OurFib.BURST][i % OurFib.BURST] = in.readInt();
                } else {
                    highs[i / OurFib.BURST][i % OurFib.BURST] = in.readLong();
                    lows[i / OurFib.BURST][i % OurFib.BURST] = in.readLong();
                }
            }
        }
    }

    /** Looks up every address. The checksum takes each result whose index is a multiple of a power of two. */
    long run(int stride) {
        long checksum = 0;
        for (int from = 0; from < count; from += OurFib.BURST) {
            checksum = burst(from, Math.min(OurFib.BURST, count - from), stride, checksum);
        }
        return checksum;
    }

    private long burst(int from, int size, int stride, long soFar) {
        int burst = from / OurFib.BURST;
        int[] results = ipv4 ? fib.lookUp(destinations[burst], size) : fib.lookUp(highs[burst], lows[burst], size);
        long checksum = soFar;
        for (int i = -from & (stride - 1); i < size; i += stride) {
            checksum = checksum * Checksums.MULTIPLIER + results[i];
        }
        return checksum;
    }
}
