package io.ribway.fastpath.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ChecksumTest {
    @Test
    void foldingAddsTheSixteenBitPartsWithTheirCarries() {
        LongStream edges = LongStream.of(0, 1, 0xfffe, 0xffff, 0x1_0000, 0xffff_ffffL, (1L << 48) - 2, (1L << 48) - 1);
        LongStream multiples = new Random(1).longs(1000, 1, 1L << 32).map(n -> n * 0xffff);
        LongStream sums =
                LongStream.concat(LongStream.concat(edges, multiples), new Random(2).longs(1000, 0, 1L << 48));

        assertThat(sums.filter(sum -> Checksum.fold(sum) != foldByHand(sum))).isEmpty();
    }

    @Test
    void aUdpChecksumIsNeverZero() {
        assertThat(Udp.finish(0xffff)).isEqualTo(0xffff);
        assertThat(Udp.finish(0xfffe)).isOne();
        assertThat(Udp.finish(1)).isEqualTo(0xfffe);
    }

    @Test
    void loweringTheTtlGivesTheChecksumThatSummingAgainWould() {
        try (Arena arena = Arena.ofConfined()) {
            long ip = arena.allocate(Ipv4.HEADER).address();
            Memory.put8(ip + Ipv4.VERSION_AND_LENGTH, Ipv4.PLAIN);
            for (int identification = 0; identification <= 0xffff; identification++) {
                Memory.put16(ip + Ipv4.IDENTIFICATION, identification);
                Memory.put8(ip + Ipv4.TTL, 63);
                int expected = seal(ip);
                Memory.put8(ip + Ipv4.TTL, 64);
                assertThat(Ipv4.hasPlainChecksum(ip)).isFalse();
                seal(ip);

                Ipv4.decrementTtl(ip, Memory.get8(ip + Ipv4.TTL));

                assertThat(Memory.get32(ip + Ipv4.TTL)).isEqualTo((63 << 24) | expected);
                assertThat(Ipv4.hasPlainChecksum(ip)).isTrue();
            }
        }
    }

    private static int seal(long ip) {
        Memory.put16(ip + Ipv4.CHECKSUM, 0);
        int checksum = ~foldByHand(Checksum.sum(ip, Ipv4.HEADER)) & 0xffff;
        Memory.put16(ip + Ipv4.CHECKSUM, checksum);
        return checksum;
    }

    private static int foldByHand(long sum) {
        return sum > 0xffff ? foldByHand((sum & 0xffff) + (sum >>> 16)) : (int) sum;
    }
}
