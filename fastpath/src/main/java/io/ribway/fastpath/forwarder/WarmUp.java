package io.ribway.fastpath.forwarder;

import io.ribway.fastpath.liveness.BfdEngine;
import io.ribway.fastpath.liveness.LinkWatcher;
import io.ribway.fastpath.port.Frames;
import io.ribway.fastpath.port.memory.MemoryDriver;
import io.ribway.fastpath.port.memory.MemoryPort;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Command;
import io.ribway.fastpath.shared.Lane;
import io.ribway.fastpath.shared.Liveness;
import io.ribway.fastpath.shared.PuntClass;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fib.ip.Family;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/**
 * Runs made-up traffic through a private pipeline until the JIT has compiled it. The JIT compiles a branch that was
 * never taken as a trap to the interpreter, so the traffic takes every branch, and the usual ones most.
 */
final class WarmUp {
    private static final int MIN_ROUNDS = 3000;
    private static final int ROUNDS_PER_SAMPLE = 100;
    private static final int BURST = 64;
    private static final int SPARE_PORT = 3;

    private final Channel channel;
    private final WarmUpNetwork network;
    private final @Nullable WarmUpHost host;
    private final WarmUpTap tap;
    private final Worker worker;
    private final LinkWatcher watcher;
    private final List<MemoryPort> ports;
    private final MemoryPort flapping;
    private final RandomGenerator random = new SplittableRandom(1);
    private int rounds;
    private long ticks;

    private WarmUp(Channel channel, Tables tables, MemoryDriver one, MemoryDriver other, boolean withHost) {
        this.channel = channel;
        ports = List.of(one.port("a"), one.port("b"), other.port("c"));
        flapping = other.port("d");
        ports.get(1).setUnfinishedChecksums(true);
        network = new WarmUpNetwork(tables, random);
        network.orderBfd(channel.bfd());
        host = withHost ? new WarmUpHost(channel, network, random) : null;
        tap = new WarmUpTap(channel.taps());
        // A clock that runs fast, so that BFD's timers go through all that they do.
        NanoClock clock = () -> rounds * TimeUnit.MILLISECONDS.toNanos(5) + ticks++ * 20_000;
        worker = Worker.forLanes(channel, clock, true, new BfdEngine(channel, true))
                .getFirst();
        watcher = new LinkWatcher(channel, clock);
        watcher.watch(List.of(new LinkWatcher.Watched(SPARE_PORT, flapping)));
        worker.doWork();
        worker.use(tables, Map.of(0, ports.get(0), 1, ports.get(1), 2, ports.get(2)), Set.of(0, 1, 2));
    }

    static void run(boolean withHost) {
        try (Channel channel = Channel.create(1);
                Tables tables = Tables.create(WarmUpNetwork.CAPACITY);
                MemoryDriver one = new MemoryDriver(1);
                MemoryDriver other = new MemoryDriver(1)) {
            WarmUp warmUp = new WarmUp(channel, tables, one, other, withHost);
            warmUp.rounds(MIN_ROUNDS);
            Jit.runUntilQuiet(() -> warmUp.rounds(ROUNDS_PER_SAMPLE));
        }
    }

    private void rounds(int count) {
        for (int i = 0; i < count; i++) {
            round(rounds++);
        }
    }

    private void round(int round) {
        tap.round(round);
        boolean troubled = round % 8 == 0;
        for (int port = 0; port < ports.size(); port++) {
            channel.ports().setLiveness(port, troubled ? Math.min(random.nextInt(5), Liveness.SOUND) : Liveness.SOUND);
            ports.get(port).setRoom(troubled && random.nextInt(4) == 0 ? 0 : Frames.CAPACITY);
        }
        MemoryPort port = ports.get(troubled ? random.nextInt(ports.size()) : 0);
        Family family = random.nextBoolean() ? Family.IPV4 : Family.IPV6;
        int longest = round % 15 == 0 ? Frames.CAPACITY : BURST;
        int count = round % 4 == 1 ? 1 + random.nextInt(longest) : longest;
        for (int i = 0; i < count; i++) {
            port.inject(0, troubled && i % 2 == 0 ? network.unusualFrame() : network.usualFrame(family));
        }
        Lane lane = channel.lanes().getFirst();
        Command command = Command.values()[random.nextInt(Command.values().length)];
        if (troubled) {
            network.touch();
            flapping.setLinkUp(random.nextBoolean());
            watcher.doWork();
            for (int i = 0; i < 4 && round % 256 < 128; i++) {
                ports.getFirst().inject(0, network.bfdFrame(family));
            }
            lane.commands().offer(command.ordinal(), 1, 0, network.usualFrame(family));
        }
        if (host != null) {
            host.round(round, port);
        }
        worker.doWork();
        worker.doWork();
        for (PuntClass puntClass : PuntClass.values()) {
            lane.punts(puntClass).poll((type, first, second, address, length) -> {}, Integer.MAX_VALUE);
        }
    }
}
