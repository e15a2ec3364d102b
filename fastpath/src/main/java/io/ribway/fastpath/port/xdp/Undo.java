package io.ribway.fastpath.port.xdp;

import io.ribway.linux.Errno;
import io.ribway.linux.LinuxException;
import java.util.ArrayDeque;
import java.util.Deque;

/** The steps that take back the opening of a port, whether it failed halfway or the port is closed. */
final class Undo {
    private final Deque<Runnable> steps = new ArrayDeque<>();

    void add(Runnable step) {
        steps.push(step);
    }

    /** Runs each step once, the latest first. One that fails does not keep the others from running. */
    void run() {
        Runnable step = steps.poll();
        if (step == null) {
            return;
        }
        try {
            step.run();
        } catch (LinuxException e) {
            // A deleted device has nothing to put back.
            if (e.errno() != Errno.ENODEV) {
                throw e;
            }
        } finally {
            run();
        }
    }
}
