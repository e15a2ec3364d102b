package io.ribway.testbeds.demo;

import io.ribway.cli.show.PacketCounts;
import io.ribway.testbeds.demo.Network.Step;
import java.io.PrintWriter;
import java.io.StringWriter;

/** Takes the steps of the demo, and tells of each as it happens. */
final class Tour {
    private static final String MAP = """
            Ribway routes between a PC and a server:

               pc ------------------ lan [ ribway ] wan ------------------ server
               198.51.100.10    198.51.100.1      203.0.113.1        203.0.113.80
               IPv6 by SLAAC   2001:db8:1::1      2001:db8:2::1    2001:db8:2::80

            A standby, 198.18.0.80 on the port 'spare', is the repair path to the server's 192.0.2.80.
            """;

    /** Each ping crosses the router twice, in each of two families. */
    private static final int LEAST_FORWARDED = Network.PINGS * 2 * 2;

    private final PrintWriter out;
    private int steps;
    private int failures;

    Tour(PrintWriter out) {
        this.out = out;
    }

    void introduce() {
        say(MAP);
    }

    void say(String text) {
        out.println(text);
        out.flush();
    }

    /** Returns whether every step succeeded. */
    boolean walk(Network network) {
        tell(
                "The PC takes an IPv6 address and a default route from the router's advertisement",
                network.autoconfigure());
        tell("IPv4 crosses the router", network.ping(Network.SERVER_IPV4));
        tell("So does IPv6, from the new address", network.ping(Network.SERVER_IPV6));
        tell(
                "The router reports an expired TTL, which makes it the first hop",
                network.traceroute(Network.LAN_IPV4, Network.SERVER_IPV4));
        tell("The same over IPv6", network.traceroute(Network.LAN_IPV6, Network.SERVER_IPV6));
        tell("Every packet is accounted for", account(network.counts()));
        tell("The server's cable is pulled, and the repair path takes over", describe(network.pullCable()));
        say(
                failures == 0
                        ? "\nAll " + steps + " steps succeeded. To run a router of your own: ribway run --help"
                        : "\n" + failures + " of " + steps + " steps FAILED.");
        return failures == 0;
    }

    /** Whether received = forwarded + local + held + dropped. */
    static boolean addsUp(PacketCounts counts) {
        return counts.received() == counts.forwarded() + counts.local() + counts.held() + counts.dropped();
    }

    private static Step account(PacketCounts counts) {
        StringWriter text = new StringWriter();
        counts.print(new PrintWriter(text), false);
        return new Step(
                "The router's counters, as 'ribway show drops' prints them:",
                text.toString(),
                addsUp(counts) && counts.forwarded() >= LEAST_FORWARDED);
    }

    static Step describe(Network.Failover seen) {
        return new Step(
                "pc: an echo request to " + Network.SERVICE + " every " + Network.STREAM_INTERVAL_MS + " ms",
                "%d reached the server over wan, then %d the standby over spare\n%d sent, %d answered, %d lost"
                        .formatted(
                                seen.atServer(),
                                seen.atStandby(),
                                seen.sent(),
                                seen.answered(),
                                seen.sent() - seen.answered()),
                seen.atServer() >= Network.STREAM && seen.atStandby() > 0 && seen.answered() > seen.atServer());
    }

    private void tell(String title, Step step) {
        steps++;
        failures += step.succeeded() ? 0 : 1;
        out.println("\n" + steps + ". " + title + (step.succeeded() ? "" : ": FAILED"));
        (step.action() + "\n" + step.output())
                .lines()
                .filter(line -> !line.isBlank())
                .forEach(line -> out.println("   " + line));
        out.flush();
    }
}
