package io.ribway.fastpath.forwarder;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.fastpath.liveness.LinkWatcher;
import io.ribway.fastpath.port.PortSpec;
import io.ribway.fastpath.port.memory.MemoryDriver;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Request;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SupervisorTest implements Supervisor.Host {
    @AutoClose
    private final Channel channel = Channel.create(1);

    @AutoClose
    private final MemoryDriver memory = new MemoryDriver(1);

    private final LinkWatcher watcher = new LinkWatcher(channel, () -> 0);
    private final Supervisor supervisor =
            new Supervisor(channel, Map.of(PortSpec.MEMORY, memory), List.of(), watcher, null, this);
    private int collections;

    @Test
    void garbageIsCollectedBeforeTheFirstFrameAndNeverWhileAPortReceives() {
        ask(Request.START_RECEIVING, 0, "");
        assertThat(collections).as("without a port").isZero();

        ask(Request.OPEN_PORT, 0, "0 memory:a");
        ask(Request.START_RECEIVING, 0, "");
        assertThat(collections).isOne();

        ask(Request.OPEN_PORT, 1, "0 memory:b");
        ask(Request.START_RECEIVING, 0, "");
        assertThat(collections).isOne();
    }

    @Override
    public void yieldToOthers() {
        watcher.doWork();
    }

    @Override
    public void awaitWarm() {}

    @Override
    public void collectGarbage() {
        collections++;
    }

    private void ask(Request request, int port, String text) {
        channel.requests().offer(request.ordinal(), 0, port, text.getBytes(StandardCharsets.UTF_8));
        assertThat(supervisor.doWork()).isOne();
    }
}
