package io.ribway.fastpath.forwarder;

import io.ribway.fastpath.host.TwinDevices;
import io.ribway.fastpath.liveness.BfdEngine;
import io.ribway.fastpath.liveness.LinkWatcher;
import io.ribway.fastpath.port.Driver;
import io.ribway.fastpath.port.PortSpec;
import io.ribway.fastpath.port.dpdk.DpdkDriver;
import io.ribway.fastpath.port.xdp.XdpDriver;
import io.ribway.fastpath.shared.Channel;
import io.ribway.linux.Processes;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.SystemNanoClock;

/**
 * The forwarder process. Its main thread is the supervisor. Once it has tables it needs no control process, and ends
 * only when asked or signalled; until then it also ends when its input closes.
 */
public final class ForwarderMain implements Supervisor.Host {
    private static final long TICK_NS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final long YIELD_NS = TimeUnit.MICROSECONDS.toNanos(50);
    private static final int EXIT_FAULT = 70;

    private final Channel channel;
    private final List<AgentThread> workerThreads = new ArrayList<>();
    private final List<AgentThread> threads = new ArrayList<>();
    private final Supervisor supervisor;
    private final JvmGauges gauges;
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile boolean orphaned;
    private volatile boolean signalled;
    private volatile boolean threadFailed;

    private ForwarderMain(ForwarderOptions options) throws IOException {
        NanoClock clock = SystemNanoClock.INSTANCE;
        channel = Channel.open(options.channel());
        Files.deleteIfExists(options.link());
        Files.createSymbolicLink(options.link(), channel.path());
        List<Worker> workers = Worker.forLanes(channel, clock, true, new BfdEngine(channel, true));
        options.cpus().stream()
                .forEach(cpu ->
                        workerThreads.add(AgentThread.of(workers.get(workerThreads.size()), cpu, options.spin())));
        LinkWatcher watcher = new LinkWatcher(channel, clock);
        threads.addAll(workerThreads);
        threads.add(AgentThread.of(watcher));
        Map<String, Driver> drivers = Map.of(
                PortSpec.XDP, new XdpDriver(options.cpus()),
                PortSpec.DPDK, new DpdkDriver(workers.size(), options.ealArguments()));
        TwinDevices twins = options.host() == null ? null : new TwinDevices(channel, options.host());
        if (twins != null) {
            threads.add(AgentThread.of(twins.relay()));
            threads.add(AgentThread.of(twins.mirror()));
        }
        supervisor = new Supervisor(channel, drivers, workers, watcher, twins, this);
        gauges = new JvmGauges(channel, workerThreads);
    }

    /** Takes the arguments of {@link ForwarderOptions#toArguments}. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Thread.setDefaultUncaughtExceptionHandler(ForwarderMain::logFailure);
        Processes.startOwnSession();
        ForwarderOptions options = ForwarderOptions.parse(List.of(arguments));
        ForwarderMain forwarder = new ForwarderMain(options);
        forwarder.watchInput();
        WarmUp.run(options.host() != null);
        System.gc();
        options.stayOffWorkerCpus();
        System.exit(forwarder.supervise());
    }

    @Override
    public void yieldToOthers() {
        if (threadFailed) {
            throw new IllegalStateException("another thread has failed");
        }
        LockSupport.parkNanos(YIELD_NS);
    }

    @Override
    public void awaitWarm() {
        Jit.runUntilQuiet(() -> {});
    }

    @Override
    public void collectGarbage() {
        gauges.collect();
    }

    private int supervise() throws InterruptedException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::endOnSignal));
        for (AgentThread thread : threads) {
            thread.setUncaughtExceptionHandler(this::onThreadFailure);
            thread.start();
        }
        try {
            gauges.startCounting();
            while (!mustEnd()) {
                gauges.publish();
                if (supervisor.doWork() == 0) {
                    channel.supervisorAlarm().await(TICK_NS);
                }
            }
        } finally {
            cleanUp();
        }
        return threadFailed ? EXIT_FAULT : 0;
    }

    private boolean mustEnd() {
        return supervisor.isStopped() || signalled || threadFailed || (orphaned && !supervisor.hasTables());
    }

    private void cleanUp() throws InterruptedException {
        try {
            for (AgentThread thread : threads) {
                thread.finish();
            }
            supervisor.onClose();
        } finally {
            ended.countDown();
        }
    }

    private void onThreadFailure(Thread thread, Throwable failure) {
        logFailure(thread, failure);
        threadFailed = true;
        channel.supervisorAlarm().raise();
    }

    private static void logFailure(Thread thread, Throwable failure) {
        System.err.println(FailureLine.of(thread, failure));
    }

    private void watchInput() {
        Thread.ofPlatform().daemon().name("parent-watch").start(() -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            } finally {
                orphaned = true;
            }
        });
    }

    /** A service manager signals both processes. The control process gets a moment to say goodbye on the links. */
    private void endOnSignal() {
        try {
            if (!ended.await(2, TimeUnit.SECONDS)) {
                signalled = true;
                ended.await();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
