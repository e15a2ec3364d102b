package io.ribway.fastpath.forwarder;

import io.ribway.fastpath.liveness.BfdEngine;
import io.ribway.fastpath.pipeline.HostPolicer;
import io.ribway.fastpath.pipeline.Outboxes;
import io.ribway.fastpath.pipeline.Pipeline;
import io.ribway.fastpath.pipeline.Punter;
import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Lane;
import io.ribway.fastpath.shared.Tables;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/** Runs the current pipeline, cycle after cycle. Between two cycles it holds nothing from the tables. */
final class Worker implements Agent {
    private record Assignment(Tables tables, Pipeline pipeline, boolean servesHost) {}

    private final int number;
    private final Channel channel;
    private final Lane lane;
    private final Punter punter;
    private final Outboxes outboxes = new Outboxes();
    private final NanoClock clock;
    private final @Nullable BfdEngine bfd;
    private volatile @Nullable Assignment assignment;
    private long failureSeenNs;
    private long cycleStartNs;
    private int lastWork;

    /** Only the supervisor uses the field, and makes the policer when a pipeline first needs it. */
    private @Nullable HostPolicer policer;

    Worker(int number, Channel channel, NanoClock clock, boolean policed, @Nullable BfdEngine bfd) {
        this.number = number;
        this.channel = channel;
        this.clock = clock;
        this.bfd = bfd;
        lane = channel.lanes().get(number);
        punter = new Punter(lane, channel.controlAlarm(), policed);
        failureSeenNs = channel.lastFailureNs();
    }

    /** A worker for each lane. The first runs BFD as well, and sends for the host. */
    static List<Worker> forLanes(Channel channel, NanoClock clock, boolean policed, BfdEngine bfd) {
        return IntStream.range(0, channel.lanes().size())
                .mapToObj(i -> new Worker(i, channel, clock, policed, i == 0 ? bfd : null))
                .toList();
    }

    @Override
    public int doWork() {
        lane.beginCycle(channel.epoch());
        long failureNs = channel.lastFailureNs();
        long nowNs = clock.nanoTime();
        if (lastWork > 0) {
            // A worker does not idle after work, so the start of this cycle is the end of that one.
            lane.busyCyclesNs().record(nowNs - cycleStartNs);
        }
        cycleStartNs = nowNs;
        if (failureNs != failureSeenNs) {
            // By now, at the latest, none of this worker's packets takes the path that failed.
            failureSeenNs = failureNs;
            lane.setSwitchoverNs(nowNs - failureNs);
        }
        Assignment current = assignment;
        if (current == null) {
            return 0;
        }
        int work = current.pipeline().poll(nowNs);
        if (bfd != null) {
            work += bfd.poll(current.tables(), current.pipeline().transmitter(), nowNs);
            work += current.servesHost() ? current.pipeline().pollHost() : 0;
        }
        lastWork = work;
        return work;
    }

    /** Called by the supervisor. The worker has let go of the old pipeline once it has begun two more cycles. */
    void use(Tables tables, Map<Integer, Port> ports, Set<Integer> receiving) {
        if (policer == null && channel.twins().isInUse()) {
            policer = new HostPolicer(lane, channel.twins());
        }
        Pipeline pipeline = new Pipeline(number, channel, clock, punter, outboxes, policer, tables, ports, receiving);
        assignment = new Assignment(tables, pipeline, policer != null);
    }

    long cycles() {
        return lane.cycles();
    }

    @Override
    public String roleName() {
        return "worker-" + number;
    }
}
