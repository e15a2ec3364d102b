package io.ribway.fastpath.forwarder;

import io.ribway.fastpath.liveness.BfdEngine;
import io.ribway.fastpath.liveness.LinkWatcher;
import io.ribway.fastpath.port.PortSpec;
import io.ribway.fastpath.port.memory.MemoryDriver;
import io.ribway.fastpath.shared.Channel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.agrona.concurrent.NanoClock;

/**
 * A whole forwarder without threads: its owner steps it. It maps the shared memory a second time, just as another
 * process would.
 */
public final class SteppedForwarder implements AutoCloseable {
    private final Channel channel;
    private final BfdEngine bfd;
    private final List<Worker> workers;
    private final LinkWatcher watcher;
    private final Supervisor supervisor;

    /** Without {@code policed}, no rate limit stands between the workers and the control thread. */
    public SteppedForwarder(Path channelFile, MemoryDriver memory, NanoClock clock, boolean policed)
            throws IOException {
        channel = Channel.open(channelFile);
        bfd = new BfdEngine(channel, false);
        workers = Worker.forLanes(channel, clock, policed, bfd);
        watcher = new LinkWatcher(channel, clock);
        supervisor =
                new Supervisor(channel, Map.of(PortSpec.MEMORY, memory), workers, watcher, null, new Supervisor.Host() {
                    @Override
                    public void yieldToOthers() {
                        stepOthers();
                    }

                    @Override
                    public void awaitWarm() {}

                    @Override
                    public void collectGarbage() {}
                });
    }

    /** Runs every thread's cycle once, and returns how much they did. */
    public int step() {
        return supervisor.doWork() + stepOthers();
    }

    /** When a BFD timer is next due, or {@link Long#MAX_VALUE}. */
    public long nextDueNs() {
        return bfd.nextDueNs();
    }

    /** Also closes the driver. */
    @Override
    public void close() {
        supervisor.onClose();
        channel.close();
    }

    private int stepOthers() {
        int work = watcher.doWork();
        for (int i = 0; i < workers.size(); i++) {
            work += workers.get(i).doWork();
        }
        return work;
    }
}
