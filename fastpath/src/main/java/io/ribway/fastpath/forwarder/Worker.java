package io.ribway.fastpath.forwarder;

import io.ribway.fastpath.pipeline.Pipeline;
import io.ribway.fastpath.pipeline.Punter;
import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Lane;
import io.ribway.fastpath.shared.Tables;
import java.util.Map;
import java.util.Set;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/** Runs the current pipeline, cycle after cycle. Between two cycles it holds nothing from the tables. */
final class Worker implements Agent {
    private final int number;
    private final Channel channel;
    private final Lane lane;
    private final Punter punter;
    private final NanoClock clock;
    private volatile @Nullable Pipeline pipeline;

    Worker(int number, Channel channel, NanoClock clock, boolean policed) {
        this.number = number;
        this.channel = channel;
        this.clock = clock;
        lane = channel.lanes().get(number);
        punter = new Punter(lane, policed);
    }

    @Override
    public int doWork() {
        lane.beginCycle(channel.epoch());
        Pipeline current = pipeline;
        return current == null ? 0 : current.poll(clock.nanoTime());
    }

    /** Called by the supervisor. The worker has let go of the old pipeline once it has begun two more cycles. */
    void use(Tables tables, Map<Integer, Port> ports, Set<Integer> receiving) {
        pipeline = new Pipeline(number, channel, punter, tables, ports, receiving);
    }

    long cycles() {
        return lane.cycles();
    }

    @Override
    public String roleName() {
        return "worker-" + number;
    }
}
