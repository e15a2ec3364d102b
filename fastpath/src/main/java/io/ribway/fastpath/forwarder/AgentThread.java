package io.ribway.fastpath.forwarder;

import io.ribway.fastpath.host.CarrierMirror;
import io.ribway.fastpath.host.HostRelay;
import io.ribway.fastpath.liveness.LinkWatcher;
import io.ribway.linux.Cpus;
import java.util.BitSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.BusySpinIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/** A thread that runs one agent, cycle after cycle, until it is told to finish. */
final class AgentThread extends Thread {
    private static final long MAX_SLEEP_NS = TimeUnit.MICROSECONDS.toNanos(200);
    private static final long MIRROR_PAUSE_NS = TimeUnit.MILLISECONDS.toNanos(1);

    private final Agent agent;
    private final Runnable onStart;
    private final IntConsumer idle;
    private volatile boolean running = true;

    private AgentThread(Agent agent, Runnable onStart, IntConsumer idle) {
        super(agent.roleName());
        this.agent = agent;
        this.onStart = onStart;
        this.idle = idle;
        setDaemon(true);
    }

    static AgentThread of(Worker worker, int cpu, boolean spin) {
        BitSet cpus = new BitSet();
        cpus.set(cpu);
        IdleStrategy idle = spin ? new BusySpinIdleStrategy() : new BackoffIdleStrategy(100, 0, 1_000, MAX_SLEEP_NS);
        return new AgentThread(worker, () -> Cpus.pinCurrentThread(cpus), idle::idle);
    }

    /** The watcher sleeps nearly always, and must run at once when it wakes. */
    static AgentThread of(LinkWatcher watcher) {
        return new AgentThread(watcher, Cpus::preemptOthers, work -> watcher.pause());
    }

    /** The relay sleeps by itself, where a twin can wake it. */
    static AgentThread of(HostRelay relay) {
        return new AgentThread(relay, () -> {}, work -> {});
    }

    static AgentThread of(CarrierMirror mirror) {
        return new AgentThread(mirror, () -> {}, work -> LockSupport.parkNanos(MIRROR_PAUSE_NS));
    }

    @Override
    public void run() {
        onStart.run();
        try {
            while (running) {
                idle.accept(agent.doWork());
            }
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    void finish() throws InterruptedException {
        running = false;
        join();
    }
}
