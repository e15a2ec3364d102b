package io.ribway.perf.cabled;

import io.ribway.cli.command.Refusal;
import io.ribway.perf.contest.Holdings;
import io.ribway.perf.contest.Side;
import io.ribway.perf.generator.GeneratorProcess;
import io.ribway.perf.generator.Outcome;
import io.ribway.perf.host.Child;
import io.ribway.perf.traffic.Traffic;
import io.ribway.testbeds.result.Samples;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A router with a generator of its own. */
final class Rig implements Side {
    /** If the router was nearly out of frames for more of a turn than this, the generator was the limit. */
    private static final double MOST_STARVED = 0.1;
    /** Only frames that come back count, so a few losses flatter nobody. */
    private static final double MOST_LOST = 0.001;

    private static final int MOST_ATTEMPTS = 10;
    private static final Duration SETTLING = Duration.ofMillis(200);
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final String name;
    private final GeneratorProcess generator;
    private final @Nullable Child router;
    private final Holdings holdings;
    private final List<Outcome> turns = new ArrayList<>();
    private Traffic traffic;

    /** The {@code router} is null if the kernel forwards. */
    Rig(String name, GeneratorProcess generator, @Nullable Child router, Traffic traffic, Holdings holdings) {
        this.name = name;
        this.generator = generator;
        this.router = router;
        this.traffic = traffic;
        this.holdings = holdings;
    }

    /** Waits until a whole run comes back, which takes a router a while after its links have come up. */
    static void awaitForwarding(String name, GeneratorProcess generator, Traffic traffic)
            throws IOException, InterruptedException {
        long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
        Outcome outcome;
        do {
            outcome = generator.flatOut(traffic, SETTLING);
            if (outcome.lostShare() <= MOST_LOST && outcome.misrouted() == 0) {
                return;
            }
        } while (System.nanoTime() - deadlineNs < 0);
        throw new Refusal(name + " does not forward the generator's frames: " + outcome);
    }

    /** Forgets the turns so far, and goes on with this traffic. */
    void changeTo(Traffic next) {
        traffic = next;
        turns.clear();
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void warmUp(Duration time) throws IOException, InterruptedException {
        resume();
        generator.flatOut(traffic, time);
        pause();
    }

    @Override
    public double turn(Duration window) throws IOException, InterruptedException {
        resume();
        generator.flatOut(traffic, SETTLING);
        Outcome outcome = checked(generator.flatOut(traffic, window));
        // On a busy machine a short window can pass without its getting the CPU at all.
        for (int attempt = 0; attempt < MOST_ATTEMPTS && outcome.passesInTime() == 0; attempt++) {
            outcome = checked(generator.flatOut(traffic, window.plus(SETTLING)));
        }
        pause();
        if (outcome.passesInTime() == 0) {
            throw new Refusal(name + " forwarded no packet");
        }
        if (outcome.lostShare() > MOST_LOST) {
            throw new Refusal(name + " lost " + outcome.lost() + " of " + outcome.offered() + " frames");
        }
        turns.add(outcome);
        return outcome.forwardedMpps();
    }

    /** Offers a rate, whatever becomes of the frames. The router is not paused afterwards. */
    Outcome offer(double mpps, Duration time) throws IOException, InterruptedException {
        resume();
        return checked(generator.atRate(traffic, mpps, time));
    }

    @Override
    public boolean wasStarved() {
        return starvedShare() > MOST_STARVED;
    }

    String describe() {
        return String.format(
                Locale.ROOT,
                "%s misrouted no frame, lost %,d and reordered %,d of %,d, and was short of frames %.1f%% of the time:"
                        + " the %s was the limit.",
                traffic.label(name),
                turns.stream().mapToLong(Outcome::lost).sum(),
                turns.stream().mapToLong(Outcome::reordered).sum(),
                turns.stream().mapToLong(Outcome::offered).sum(),
                100 * starvedShare(),
                wasStarved() ? "GENERATOR, not the router," : "router");
    }

    @Override
    public void close() throws IOException {
        holdings.close();
    }

    private double starvedShare() {
        return new Samples(turns.stream().map(Outcome::starvedShare).toList()).median();
    }

    private Outcome checked(Outcome outcome) {
        if (outcome.misrouted() > 0) {
            throw new Refusal(name + " misrouted " + outcome.misrouted() + " of " + outcome.offered() + " frames");
        }
        return outcome;
    }

    private void resume() throws IOException, InterruptedException {
        if (router != null) {
            router.resume();
        }
    }

    private void pause() throws IOException, InterruptedException {
        if (router != null) {
            router.pause();
        }
    }
}
