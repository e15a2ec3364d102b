package io.ribway.control;

import io.ribway.control.config.ChangeRefusedException;
import io.ribway.control.event.EventFeed;
import io.ribway.control.forwarder.ForwarderLostException;
import io.ribway.control.state.BfdState;
import io.ribway.control.state.InterfaceState;
import io.ribway.control.state.RibState;
import io.ribway.control.state.RouteState;
import io.ribway.control.state.RouterState;
import io.ribway.control.tap.Taps;
import io.ribway.fastpath.port.BufferCount;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Router} on a thread of its own. Other threads reach it only through {@link #call}. */
public final class ControlThread {
    private static final int QUEUE_CAPACITY = 1024;
    private static final long MAX_PAUSE_NS = TimeUnit.MILLISECONDS.toNanos(1);

    /** Waking the thread costs a worker a system call, so after any work it polls for this many cycles. */
    private static final int POLLS_BEFORE_SLEEP = 12;

    /** What raises no alarm, such as the forwarder's end, is noticed this late. */
    private static final long MAX_SLEEP_NS = TimeUnit.MILLISECONDS.toNanos(20);

    /** Work for the control thread. */
    public interface Task<T> {
        T run(Router router) throws ChangeRefusedException;
    }

    private final Queue<Runnable> tasks = new MpscAtomicArrayQueue<>(QUEUE_CAPACITY);
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private final Router router;
    private final Thread thread;
    private volatile boolean ending;
    private volatile boolean keepForwarding;

    /** Set before {@link #ended} completes, after which the router's shared memory may go. */
    private boolean beyondWaking;

    /** Takes over a router that no other thread uses from now on. */
    public ControlThread(Router router) {
        this.router = router;
        thread = Thread.ofPlatform().name("control").daemon().unstarted(this::run);
        thread.start();
    }

    /** Runs a task between two cycles, and waits for its result. */
    public <T> T call(Task<T> task) throws ChangeRefusedException {
        CompletableFuture<T> result = new CompletableFuture<>();
        Runnable job = () -> {
            try {
                result.complete(task.run(router));
            } catch (ChangeRefusedException e) {
                result.completeExceptionally(e);
            }
        };
        while (!tasks.offer(job) && thread.isAlive()) {
            LockSupport.parkNanos(MAX_PAUSE_NS);
        }
        wake();
        try {
            return awaitResult(result);
        } catch (CompletionException e) {
            if (e.getCause() instanceof ChangeRefusedException refused) {
                throw refused;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }

    /** A view for any thread. */
    public RouterState state() {
        return new RouterState() {
            @Override
            public Optional<IpAddress> routerId() {
                return read(RouterState::routerId);
            }

            @Override
            public List<InterfaceState> interfaces() {
                return read(RouterState::interfaces);
            }

            @Override
            public List<BfdState> bfdSessions() {
                return read(RouterState::bfdSessions);
            }

            @Override
            public List<RibState> ribs() {
                return read(RouterState::ribs);
            }

            @Override
            public List<RouteState> routes(String rib, @Nullable Prefix within, @Nullable Prefix after, int max) {
                return read(state -> state.routes(rib, within, after, max));
            }

            @Override
            public Optional<RouteState> activeRoute(String rib, IpAddress destination) {
                return read(state -> state.activeRoute(rib, destination));
            }
        };
    }

    public Taps taps() {
        return router.taps();
    }

    public List<BufferCount> buffers() {
        return look(Router::buffers);
    }

    public EventFeed events() {
        return router.events();
    }

    /** Has the router say goodbye and stop the forwarder; {@link #ended} tells when that is done. */
    public void stop() {
        ending = true;
        wake();
    }

    /** Ends the thread, and leaves the forwarder running for the next control process. */
    public void leave() {
        keepForwarding = true;
        stop();
    }

    /** Completes when the thread ends: normally when told to, else with what ended it. */
    public CompletableFuture<Void> ended() {
        return ended.copy();
    }

    /** Polls for the thread's end rather than depending on it, which would keep a node for every call ever made. */
    private <T> T awaitResult(CompletableFuture<T> result) {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return result.get(50, TimeUnit.MILLISECONDS);
                } catch (ExecutionException e) {
                    throw new CompletionException(e.getCause());
                } catch (InterruptedException e) {
                    // The task runs all the same, and a caller that left now would not store the change that it made.
                    interrupted = true;
                } catch (TimeoutException e) {
                    if (ended.isDone() && !result.isDone()) {
                        ended.join();
                        throw new ForwarderLostException("the router has stopped");
                    }
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private <T> T read(Function<RouterState, T> reader) {
        return look(running -> reader.apply(running.state()));
    }

    private <T> T look(Function<Router, T> reader) {
        try {
            return call(reader::apply);
        } catch (ChangeRefusedException e) {
            throw new IllegalStateException("reading changes nothing", e);
        }
    }

    private synchronized void wake() {
        LockSupport.unpark(thread);
        if (!beyondWaking) {
            router.wake();
        }
    }

    private synchronized void refuseWaking() {
        beyondWaking = true;
    }

    private void run() {
        try {
            cycleUntilEnding();
            if (!keepForwarding) {
                router.stop();
            }
            ended.complete(null);
        } catch (RuntimeException | Error failure) {
            ended.completeExceptionally(failure);
        }
    }

    private void cycleUntilEnding() {
        IdleStrategy polling = new BackoffIdleStrategy(0, 0, MAX_PAUSE_NS / 16, MAX_PAUSE_NS);
        long idleCycles = 0;
        try {
            while (!ending) {
                int work = runTask() + router.doWork();
                idleCycles = work > 0 ? 0 : idleCycles + 1;
                if (idleCycles > POLLS_BEFORE_SLEEP) {
                    router.sleep(MAX_SLEEP_NS);
                } else {
                    polling.idle(work);
                }
            }
        } finally {
            refuseWaking();
        }
    }

    private int runTask() {
        Runnable task = tasks.poll();
        if (task == null) {
            return 0;
        }
        task.run();
        return 1;
    }
}
