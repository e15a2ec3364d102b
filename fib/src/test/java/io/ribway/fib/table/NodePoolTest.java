package io.ribway.fib.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribway.fib.ip.Family;
import io.ribway.fib.memory.FibFullException;
import io.ribway.fib.memory.Reclaimer;
import io.ribway.fib.memory.StalledReaders;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NodePoolTest {
    private final TableLayout layout = new TableLayout(Family.IPV6, 16, new TableCapacity(1, 1));
    private final StalledReaders readers = new StalledReaders();
    private final Reclaimer reclaimer = new Reclaimer(readers);
    private final NodePool pool = new NodePool(layout, reclaimer);

    @Test
    void aRetiredBlockIsNotReusedWhileAReaderMayBeInside() {
        long node = pool.allocate(64);
        pool.retire(node, 64);
        reclaimer.collect();
        assertThat(pool.allocate(64)).isNotEqualTo(node);

        readers.moveOn();
        reclaimer.collect();
        assertThat(pool.allocate(64)).isEqualTo(node);
    }

    @Test
    void aFullPoolWaitsForReadersBeforeItRefuses() {
        List<Long> nodes = fill(2048);
        assertThatThrownBy(pool::ensureRoom)
                .isInstanceOf(FibFullException.class)
                .hasMessageContaining("bytes for IPv6 nodes are in use");

        pool.retire(nodes.getFirst(), 2048);
        pool.ensureRoom();

        assertThat(readers.waits()).isOne();
    }

    @Test
    void smallBlocksFreedInAnyOrderJoinIntoLargeOnes() {
        List<Long> small = fill(64);
        Collections.shuffle(small, new Random(41));
        small.forEach(node -> pool.retire(node, 64));
        reclaimer.drain();

        assertThat(pool.liveBytes()).isZero();
        assertThat(pool.usedEnd()).isEqualTo(layout.poolStart());
        assertThat(fill(2048).getLast() + NodePool.RESERVE_BYTES).isEqualTo(layout.totalBytes());
    }

    private List<Long> fill(int bytes) {
        List<Long> nodes = new ArrayList<>();
        while (pool.hasRoom()) {
            nodes.add(pool.allocate(bytes));
        }
        return nodes;
    }
}
