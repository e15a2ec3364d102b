package io.ribway.control.advert;

import static java.util.Objects.requireNonNull;

import io.ribway.control.link.Link;
import io.ribway.control.time.Timers;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** When one link's router advertisements go out (RFC 4861 sections 6.2.4 to 6.2.6, and 10). */
public final class Advertiser {
    private static final Duration MAX_INITIAL_RTR_ADVERT_INTERVAL = Duration.ofSeconds(16);
    private static final int MAX_INITIAL_RTR_ADVERTISEMENTS = 3;
    private static final Duration MIN_DELAY_BETWEEN_RAS = Duration.ofSeconds(3);
    private static final Duration MAX_RA_DELAY_TIME = Duration.ofMillis(500);

    private final Link link;
    private final Timers timers;
    private final Timers.Timer timer;
    private @Nullable Advertisement current;
    private int initialLeft;
    private boolean answering;
    private long quietUntilNs = Long.MIN_VALUE;

    public Advertiser(Link link, Timers timers) {
        this.link = link;
        this.timers = timers;
        timer = timers.create(this::advertise);
    }

    /** Starts, changes or stops the advertisements, as the link now calls for. */
    public void update() {
        Advertisement next = Advertisement.of(link);
        if (current != null && (next == null || !next.source().equals(current.source()))) {
            stop();
        }
        if (next != null && !next.equals(current)) {
            current = next;
            initialLeft = MAX_INITIAL_RTR_ADVERTISEMENTS;
            timer.startWithin(untilAllowed());
        }
    }

    /** A host has sent a router solicitation. One answer serves all that come before it. */
    public void solicited() {
        if (current != null && !answering) {
            answering = true;
            timer.startWithin(untilAllowed().plus(timers.between(Duration.ZERO, MAX_RA_DELAY_TIME)));
        }
    }

    /** Tells the hosts to stop using this router. */
    public void stop() {
        if (current != null) {
            current.farewell().packets().forEach(link::multicast);
            current = null;
            answering = false;
            timer.cancel();
        }
    }

    private void advertise() {
        Advertisement advertisement = requireNonNull(current);
        advertisement.packets().forEach(link::multicast);
        answering = false;
        quietUntilNs = timers.nowNs() + MIN_DELAY_BETWEEN_RAS.toNanos();
        Duration interval = timers.between(
                advertisement.config().minInterval(), advertisement.config().maxInterval());
        if (initialLeft > 0) {
            initialLeft--;
            interval = Collections.min(List.of(interval, MAX_INITIAL_RTR_ADVERT_INTERVAL));
        }
        timer.start(interval);
    }

    private Duration untilAllowed() {
        long nowNs = timers.nowNs();
        return Duration.ofNanos(Math.max(quietUntilNs, nowNs) - nowNs);
    }
}
