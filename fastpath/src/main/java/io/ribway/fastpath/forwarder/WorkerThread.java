package io.ribway.fastpath.forwarder;

import io.ribway.linux.Cpus;
import java.util.BitSet;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.BusySpinIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/** A worker on a CPU of its own. */
final class WorkerThread extends Thread {
    private static final long MAX_SLEEP_NS = TimeUnit.MICROSECONDS.toNanos(200);

    private final Worker worker;
    private final int cpu;
    private final IdleStrategy idle;
    private volatile boolean running = true;

    WorkerThread(Worker worker, int cpu, boolean spin) {
        super(worker.roleName());
        this.worker = worker;
        this.cpu = cpu;
        idle = spin ? new BusySpinIdleStrategy() : new BackoffIdleStrategy(100, 0, 1_000, MAX_SLEEP_NS);
        setDaemon(true);
    }

    @Override
    public void run() {
        BitSet cpus = new BitSet();
        cpus.set(cpu);
        Cpus.pinCurrentThread(cpus);
        while (running) {
            idle.idle(worker.doWork());
        }
    }

    void finish() throws InterruptedException {
        running = false;
        join();
    }
}
