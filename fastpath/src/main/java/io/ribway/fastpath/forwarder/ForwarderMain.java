package io.ribway.fastpath.forwarder;

import io.ribway.fastpath.port.Driver;
import io.ribway.fastpath.port.PortSpec;
import io.ribway.fastpath.port.dpdk.DpdkDriver;
import io.ribway.fastpath.port.xdp.XdpDriver;
import io.ribway.fastpath.shared.Channel;
import io.ribway.linux.Processes;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.SystemNanoClock;

/** The forwarder process. Its main thread is the supervisor. It ends when asked to, or when its input closes. */
public final class ForwarderMain implements Supervisor.Host {
    private static final long TICK_NS = TimeUnit.MICROSECONDS.toNanos(500);
    private static final int TICKS_PER_GAUGE = 100;
    private static final int EXIT_FAULT = 70;

    private final Channel channel;
    private final List<WorkerThread> threads = new ArrayList<>();
    private final Supervisor supervisor;
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile boolean mustEnd;
    private volatile boolean workerFailed;

    private ForwarderMain(ForwarderOptions options) throws IOException {
        channel = Channel.open(options.channel());
        List<Worker> workers = new ArrayList<>();
        options.cpus().stream().forEach(cpu -> {
            Worker worker = new Worker(workers.size(), channel, SystemNanoClock.INSTANCE, true);
            workers.add(worker);
            threads.add(new WorkerThread(worker, cpu, options.spin()));
        });
        Map<String, Driver> drivers = Map.of(
                PortSpec.XDP, new XdpDriver(workers.size()),
                PortSpec.DPDK, new DpdkDriver(workers.size(), options.ealArguments()));
        supervisor = new Supervisor(channel, drivers, workers, SystemNanoClock.INSTANCE, this);
    }

    /** Takes the arguments of {@link ForwarderOptions#toArguments}. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Processes.startOwnSession();
        ForwarderOptions options = ForwarderOptions.parse(List.of(arguments));
        ForwarderMain forwarder = new ForwarderMain(options);
        forwarder.endWithInput();
        WarmUp.run();
        System.gc();
        options.stayOffWorkerCpus();
        System.exit(forwarder.supervise());
    }

    @Override
    public void yieldToWorkers() {
        if (workerFailed) {
            throw new IllegalStateException("a worker has failed");
        }
        LockSupport.parkNanos(TICK_NS / 10);
    }

    @Override
    public void awaitWarm() {
        Jit.runUntilQuiet(() -> {});
    }

    private int supervise() throws InterruptedException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::endOnSignal));
        for (WorkerThread thread : threads) {
            thread.setUncaughtExceptionHandler(this::onWorkerFailure);
            thread.start();
        }
        try {
            JvmGauges gauges = new JvmGauges(channel, threads);
            for (long tick = 0; !supervisor.isStopped() && !mustEnd && !workerFailed; tick++) {
                if (supervisor.doWork() == 0) {
                    LockSupport.parkNanos(TICK_NS);
                }
                if (tick % TICKS_PER_GAUGE == 0) {
                    gauges.publish();
                }
            }
        } finally {
            cleanUp();
        }
        return workerFailed ? EXIT_FAULT : 0;
    }

    private void cleanUp() throws InterruptedException {
        try {
            for (WorkerThread thread : threads) {
                thread.finish();
            }
            supervisor.stop(false);
            supervisor.onClose();
        } finally {
            ended.countDown();
        }
    }

    private void onWorkerFailure(Thread thread, Throwable failure) {
        System.err.println("ribway: " + thread.getName() + " failed:");
        failure.printStackTrace(System.err);
        workerFailed = true;
    }

    private void endWithInput() {
        Thread.ofPlatform().daemon().name("parent-watch").start(() -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            } finally {
                mustEnd = true;
            }
        });
    }

    /** A service manager signals both processes. The control process gets a moment to say goodbye on the links. */
    private void endOnSignal() {
        try {
            if (!ended.await(2, TimeUnit.SECONDS)) {
                mustEnd = true;
                ended.await();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
