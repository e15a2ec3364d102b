package io.ribway.fastpath.forwarder;

import io.ribway.fastpath.port.Driver;
import io.ribway.fastpath.port.PortSpec;
import io.ribway.fastpath.shared.Channel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agrona.concurrent.NanoClock;

/**
 * A whole forwarder without threads: its owner steps it. It maps the shared memory a second time, just as another
 * process would.
 */
public final class SteppedForwarder implements AutoCloseable {
    private final Channel channel;
    private final List<Worker> workers;
    private final Supervisor supervisor;

    /** Without {@code policed}, no rate limit stands between the workers and the control thread. */
    public SteppedForwarder(Path channelFile, Driver memory, NanoClock clock, boolean policed) throws IOException {
        channel = Channel.open(channelFile);
        workers = IntStream.range(0, channel.lanes().size())
                .mapToObj(number -> new Worker(number, channel, clock, policed))
                .toList();
        supervisor = new Supervisor(channel, Map.of(PortSpec.MEMORY, memory), workers, clock, new Supervisor.Host() {
            @Override
            public void yieldToWorkers() {
                stepWorkers();
            }

            @Override
            public void awaitWarm() {}
        });
    }

    /** Runs every thread's cycle once, and returns how much they did. */
    public int step() {
        return supervisor.doWork() + stepWorkers();
    }

    /** Runs only the workers, which then have not been told of a change of carrier. */
    public int stepWorkers() {
        int work = 0;
        for (int i = 0; i < workers.size(); i++) {
            work += workers.get(i).doWork();
        }
        return work;
    }

    /** Also closes the driver. */
    @Override
    public void close() {
        supervisor.stop(false);
        supervisor.onClose();
        channel.close();
    }
}
