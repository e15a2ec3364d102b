package io.ribway.fastpath.liveness;

import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.PortTable;
import io.ribway.linux.Alarm;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.NanoClock;

/**
 * Polls the ports' carrier, and publishes it where the workers look for each protected packet. It has a thread of its
 * own, since asking a device may wait for the kernel and opening one takes long. It allocates nothing.
 */
public final class LinkWatcher implements Agent {
    private static final long STATISTICS_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long SHORT_PAUSE_NS = TimeUnit.MICROSECONDS.toNanos(200);

    /** In a virtual machine, waking after every short pause takes a tenth to a third of a core. */
    private static final long LONG_PAUSE_NS = TimeUnit.MILLISECONDS.toNanos(2);

    /** Asking a device takes a few microseconds, and a lock that all devices share. */
    private static final long PAUSE_PER_PORT_NS = TimeUnit.MICROSECONDS.toNanos(50);

    /** An open port, and what is remembered of its link. */
    public static final class Watched {
        private final int number;
        private final Port port;
        private final HoldDown holdDown;
        private final long missedBefore;
        private long missed;

        public Watched(int number, Port port) {
            this(number, port, new HoldDown(), 0);
        }

        private Watched(int number, Port port, HoldDown holdDown, long missedBefore) {
            this.number = number;
            this.port = port;
            this.holdDown = holdDown;
            this.missedBefore = missedBefore;
            missed = missedBefore;
        }

        /** The same link on a port that has been opened again, which counts as a failure. This is no longer watched. */
        public Watched succeededBy(Port successor) {
            holdDown.update(false, 0, 0);
            return new Watched(number, successor, holdDown, missed);
        }

        /** The frames that the link's ports had missed at the last look. */
        public long missed() {
            return missed;
        }
    }

    private final Channel channel;
    private final PortTable table;
    private final NanoClock clock;
    private final Alarm alarm = new Alarm();
    private volatile Watched[] watched = {};

    /** Whether every port raises the alarm with the first frame that it loses for want of carrier. */
    private volatile boolean allReport;

    private boolean alarmed;
    private long statisticsDueNs = Long.MIN_VALUE;

    public LinkWatcher(Channel channel, NanoClock clock) {
        this.channel = channel;
        this.clock = clock;
        table = channel.ports();
    }

    /** Called by the supervisor. The watcher has been over exactly these ports once it has begun two more cycles. */
    public void watch(Collection<Watched> ports) {
        boolean reporting = true;
        for (Watched each : ports) {
            reporting &= each.port.reportRefusalsTo(alarm);
        }
        allReport = reporting;
        watched = ports.toArray(Watched[]::new);
    }

    /** Sleeps until the next cycle is due. A port that keeps raising the alarm gets no more cycles than any other. */
    public void pause() {
        boolean reporting = allReport;
        if (alarmed || !reporting) {
            LockSupport.parkNanos(Math.max(SHORT_PAUSE_NS, PAUSE_PER_PORT_NS * watched.length));
        }
        alarmed = reporting && alarm.await(Math.max(LONG_PAUSE_NS, PAUSE_PER_PORT_NS * watched.length));
    }

    @Override
    public int doWork() {
        channel.beginWatcherCycle();
        Watched[] ports = watched;
        for (Watched each : ports) {
            check(each);
        }
        if (clock.nanoTime() >= statisticsDueNs) {
            statisticsDueNs = clock.nanoTime() + STATISTICS_INTERVAL_NS;
            for (Watched each : ports) {
                each.missed = each.missedBefore + each.port.missed();
                table.setMissed(each.number, each.missed);
                table.setStale(each.number, each.port.isStale());
            }
        }
        return 0;
    }

    @Override
    public String roleName() {
        return "link-watcher";
    }

    private void check(Watched each) {
        boolean up = each.port.linkUp();
        long nowNs = clock.nanoTime();
        int liveness = each.holdDown.update(up, nowNs, channel.waitToRestoreNs());
        boolean changed = up != table.linkUp(each.number);
        boolean news = liveness != table.liveness(each.number);
        if (news) {
            table.setLiveness(each.number, liveness);
        }
        if (changed && !up) {
            channel.noteCarrierFailure(nowNs);
        }
        if (changed) {
            table.setSpeed(each.number, up ? each.port.speed() : 0);
        }
        if (news) {
            channel.controlAlarm().raise();
        }
    }
}
