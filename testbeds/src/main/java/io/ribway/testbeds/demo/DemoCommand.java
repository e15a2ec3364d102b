package io.ribway.testbeds.demo;

import io.ribway.cli.command.CommandLines;
import io.ribway.cli.command.Console;
import io.ribway.cli.command.Refusal;
import io.ribway.cli.command.Subcommand;
import io.ribway.testbeds.lab.Lab;
import io.ribway.testbeds.lab.LabException;
import io.ribway.testbeds.lab.Tool;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code ribway demo}. */
@Command(
        name = "demo",
        description = {
            "Shows the router at work, and exits.",
            "A PC takes its IPv6 address from the router, then pings and traces a server beyond it. Then the server's"
                    + " cable is pulled, and a repair path takes over. For root these are Linux hosts in network"
                    + " namespaces; for others they are simulated, on ports in memory. The machine's own interfaces"
                    + " are not touched. The exit status is 1 if a step fails."
        },
        footer = {"%nExamples:", "  ribway demo", "  sudo ribway demo"})
public final class DemoCommand implements Subcommand {
    private static final Pattern NO_XDP = Pattern.compile("CAP_[A-Z]+|XDP_SOCKETS");

    @Option(names = "--in-memory", description = "Simulates the hosts even where Linux hosts could be had.")
    private boolean inMemory;

    /** For the service loader. */
    public DemoCommand() {}

    @Override
    public int run(Console console) throws IOException {
        Tour tour = new Tour(console.out());
        tour.introduce();
        if (!inMemory) {
            Optional<String> lack = Lab.lack(Tool.PING, Tool.TRACEROUTE);
            if (lack.isEmpty()) {
                return onLinuxHosts(tour);
            }
            tour.say("A lab of Linux hosts needs " + lack.get() + ".");
        }
        return inMemory(tour);
    }

    private static int onLinuxHosts(Tour tour) throws IOException {
        tour.say("The hosts are Linux, in network namespaces; the router's ports are AF_XDP. Starting it...");
        try (Lab lab = new Lab()) {
            try {
                return status(tour.walk(new LinuxNetwork(lab)));
            } catch (LabException e) {
                if (lab.isClosed()) {
                    throw new Refusal("interrupted", e);
                }
                // A container may allow namespaces and still forbid AF_XDP.
                Optional<String> noXdp = String.valueOf(e.getMessage())
                        .lines()
                        .filter(NO_XDP.asPredicate())
                        .findFirst();
                tour.say("This machine does not allow that: " + noXdp.orElseThrow(() -> Refusal.of(e)));
            }
        }
        return inMemory(tour);
    }

    private static int inMemory(Tour tour) throws IOException {
        tour.say("The hosts are simulated, on ports in memory; the router is the real one.");
        try (MemoryNetwork network = new MemoryNetwork()) {
            return status(tour.walk(network));
        }
    }

    private static int status(boolean succeeded) {
        return succeeded ? 0 : CommandLines.REFUSED;
    }
}
