package io.ribway.fastpath.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribway.fastpath.wire.Memory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RingTest {
    private static final int CAPACITY = 1024;

    private final MemorySegment memory = Arena.ofAuto().allocate(Ring.bytesFor(CAPACITY), 128);

    @Test
    void messagesOfEveryLengthCrossBetweenThreadsWholeAndInOrder() throws InterruptedException {
        int count = 100_000;
        Thread writer = Thread.ofPlatform().daemon().start(() -> {
            Ring ring = new Ring(memory);
            for (int i = 0; i < count; i++) {
                while (!ring.offer(i % 7, i, -i, body(i))) {
                    Thread.yield();
                }
            }
        });
        Ring ring = new Ring(memory);
        AtomicInteger next = new AtomicInteger();
        while (next.get() < count) {
            Thread.yield();
            ring.poll(
                    (type, first, second, address, length) -> {
                        int i = next.getAndIncrement();
                        assertThat(new int[] {type, first, second}).containsExactly(i % 7, i, -i);
                        assertThat(Memory.read(address, length)).isEqualTo(body(i));
                    },
                    5);
        }
        writer.join();
        assertThat(ring.isEmpty()).isTrue();
    }

    @Test
    void aFullRingRefusesAndOverwritesNothing() {
        Ring ring = new Ring(memory);
        assertThat(ring.offer(0, 0, 0, new byte[CAPACITY])).isFalse();
        int taken = 0;
        while (ring.offer(0, taken, 0, new byte[48])) {
            taken++;
        }
        List<Integer> read = new ArrayList<>();
        ring.poll((type, first, second, address, length) -> read.add(first), 100);
        assertThat(read).isEqualTo(IntStream.range(0, CAPACITY / 64).boxed().toList());
    }

    @Test
    void aMessageWhoseReaderDiedOnItGoesToTheNextReader() {
        new Ring(memory).offer(1, 2, 3, body(9));
        assertThatThrownBy(() -> new Ring(memory)
                        .poll(
                                (type, first, second, address, length) -> {
                                    throw new IllegalStateException();
                                },
                                1))
                .isInstanceOf(IllegalStateException.class);
        assertThat(new Ring(memory)
                        .poll(
                                (type, first, second, address, length) ->
                                        assertThat(first).isEqualTo(2),
                                9))
                .isEqualTo(1);
    }

    private static byte[] body(int number) {
        byte[] body = new byte[number % 300];
        Arrays.fill(body, (byte) number);
        return body;
    }
}
