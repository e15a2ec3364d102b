package io.ribway.fib.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.fib.memory.Readers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Real threads look up while the writer changes the table and reuses memory as early as it may. */
class ConcurrentReadersTest {
    private static final int READERS = 2;
    private static final int PROBES = 64;
    private static final int CHANGES_PER_ROUND = 3000;
    private static final int MIN_ROUNDS = 150;
    private static final int MIN_OVERLAPPING_BURSTS = 20_000;

    /** A change, where no value means removal, and the right answer for each probe just before it. */
    private record Step(Prefix prefix, int value, int[] answersBefore) {}

    private final Epochs epochs = new Epochs();
    private final AtomicLong stepsDone = new AtomicLong();
    private final AtomicLong overlappingBursts = new AtomicLong();
    private volatile boolean finished;

    @ParameterizedTest
    @EnumSource
    @Timeout(120)
    void aReaderSeesOnlyValuesThatWereRightDuringItsLookup(Family family) {
        Random random = new Random(11);
        RandomPrefixes source = new RandomPrefixes(family, random);
        List<Prefix> prefixes = Stream.generate(() -> source.next(family.bits() == 32 ? 21 : 12))
                .limit(16)
                .toList();
        List<IpAddress> probes = prefixes.stream()
                .flatMap(prefix -> source.probes(prefix).stream())
                .limit(PROBES)
                .toList();
        List<Step> round = planRound(prefixes, probes, random);

        try (Tables tables = new Tables(family, new TableCapacity(1, prefixes.size() + 1), epochs);
                ExecutorService threads = Executors.newFixedThreadPool(READERS)) {
            List<CompletableFuture<Void>> readers = IntStream.range(0, READERS)
                    .mapToObj(id -> CompletableFuture.runAsync(() -> read(id, tables, probes, round), threads))
                    .toList();
            try {
                for (int i = 0; !enough(i) && readers.stream().noneMatch(Future::isDone); i++) {
                    write(tables, round);
                }
            } finally {
                finished = true;
            }
            readers.forEach(CompletableFuture::join);
            assertThat(tables.writer.bytesInUse(0)).isZero();
        }
    }

    /** On a single core, threads overlap only when one is preempted, so the rounds have a limit too. */
    private boolean enough(int rounds) {
        return rounds >= 10 * MIN_ROUNDS || (rounds >= MIN_ROUNDS && overlappingBursts.get() >= MIN_OVERLAPPING_BURSTS);
    }

    /** Changes that start and end with an empty table. No value comes twice, so a stale one cannot pass. */
    private static List<Step> planRound(List<Prefix> prefixes, List<IpAddress> probes, Random random) {
        Prefix everything = Prefix.of(probes.getFirst(), 0);
        PlainTable plain = new PlainTable();
        List<Step> steps = new ArrayList<>();
        while (steps.size() < CHANGES_PER_ROUND || !plain.prefixes().isEmpty()) {
            int[] answers = probes.stream().mapToInt(plain::lookup).toArray();
            Prefix prefix = random.nextInt(4) == 0 ? everything : prefixes.get(random.nextInt(prefixes.size()));
            if (steps.size() >= CHANGES_PER_ROUND || random.nextBoolean()) {
                plain.remove(prefix);
            } else {
                plain.put(prefix, steps.size() + 1);
            }
            steps.add(new Step(prefix, plain.get(prefix), answers));
        }
        return steps;
    }

    private void write(Tables tables, List<Step> round) {
        for (Step step : round) {
            if (step.value() == TableWriter.NO_MATCH) {
                tables.writer.remove(0, step.prefix());
            } else {
                tables.writer.put(0, step.prefix(), step.value());
            }
            stepsDone.incrementAndGet();
            tables.reclaimer.collect();
        }
    }

    private void read(int id, Tables tables, List<IpAddress> probes, List<Step> round) {
        Tables.Burst burst = tables.burst(0, probes);
        int[] values = new int[PROBES];
        try {
            for (int turn = 0; !finished; turn++) {
                epochs.pass(id);
                long from = stepsDone.get();
                if (turn % 2 == 0) {
                    burst.lookup(values, 0, PROBES);
                } else {
                    Arrays.setAll(values, probe -> tables.lookup(0, probes.get(probe)));
                }
                long to = stepsDone.get();
                overlappingBursts.addAndGet(from == to ? 0 : 1);
                for (int probe = 0; probe < PROBES; probe++) {
                    // One more change than those done may have been under way.
                    assertWasRight(round, from, to + 1, probe, values[probe]);
                }
            }
        } finally {
            epochs.leave(id);
        }
    }

    private static void assertWasRight(List<Step> round, long from, long to, int probe, int value) {
        for (long step = from; step <= to; step++) {
            if (round.get((int) (step % round.size())).answersBefore()[probe] == value) {
                return;
            }
        }
        throw new AssertionError("probe " + probe + " gave " + value + " between steps " + from + " and " + to);
    }

    private static final class Epochs implements Readers {
        private final AtomicLong current = new AtomicLong();
        private final AtomicLongArray reached = new AtomicLongArray(READERS);

        void pass(int reader) {
            reached.set(reader, current.get());
        }

        void leave(int reader) {
            reached.set(reader, Long.MAX_VALUE);
        }

        @Override
        public long beginEpoch() {
            return current.incrementAndGet();
        }

        @Override
        public boolean haveReached(long epoch) {
            return IntStream.range(0, READERS).allMatch(reader -> reached.get(reader) >= epoch);
        }

        @Override
        public void await(long epoch) {
            while (!haveReached(epoch)) {
                LockSupport.parkNanos(10_000);
            }
        }
    }
}
