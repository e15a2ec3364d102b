package io.ribway.fastpath.forwarder;

import com.sun.management.ThreadMXBean;
import io.ribway.fastpath.shared.Channel;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;

/** Publishes the proof that workers do not allocate: the JVM's own counts. It allocates nothing itself. */
final class JvmGauges {
    private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private final GarbageCollectorMXBean[] collectors =
            ManagementFactory.getGarbageCollectorMXBeans().toArray(GarbageCollectorMXBean[]::new);
    private final Channel channel;
    private final List<AgentThread> workers;

    private long uncounted;

    JvmGauges(Channel channel, List<AgentThread> workers) {
        this.channel = channel;
        this.workers = workers;
    }

    /** For a time when no frame is received. This collection is not counted. */
    void collect() {
        long before = collections();
        System.gc();
        uncounted += collections() - before;
    }

    /** Leaves out the collections so far. */
    void startCounting() {
        uncounted = collections();
    }

    void publish() {
        for (int i = 0; i < workers.size(); i++) {
            channel.lanes()
                    .get(i)
                    .setAllocatedBytes(
                            threads.getThreadAllocatedBytes(workers.get(i).threadId()));
        }
        channel.setCollections(collections() - uncounted);
    }

    private long collections() {
        long count = 0;
        for (GarbageCollectorMXBean collector : collectors) {
            count += collector.getCollectionCount();
        }
        return count;
    }
}
