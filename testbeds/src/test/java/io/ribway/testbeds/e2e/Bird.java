package io.ribway.testbeds.e2e;

import io.ribway.testbeds.lab.Job;
import io.ribway.testbeds.lab.Node;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** BIRD's BFD protocol. */
final class Bird implements BfdDaemon {
    private static final Pattern ROW = Pattern.compile("eth0 +(\\w+) +\\S+ +([\\d.]+) +([\\d.]+)");

    private final Node host;
    private final Job daemon;

    Bird(Node host, List<Ends> sessions) {
        this.host = host;
        String neighbors = sessions.stream()
                .map(ends -> "neighbor " + ends.router() + " dev \"eth0\" local " + ends.host() + ";")
                .collect(Collectors.joining("\n"));
        host.lab().write("bird.conf", """
                router id 192.0.2.1;
                log stderr all;
                protocol device {}
                protocol bfd {
                    debug { events, packets };
                    interface "eth0" { min tx interval %d ms; min rx interval %d ms; multiplier %d; };
                    %s
                }
                """.formatted(TRANSMIT_MS, RECEIVE_MS, MULTIPLIER, neighbors));
        daemon = host.start("bird -f -c bird.conf -s bird.sock");
        daemon.awaitOutput("Started");
    }

    @Override
    public List<Session> sessions() {
        return ROW.matcher(host.run("birdc -s bird.sock show bfd sessions"))
                .results()
                .map(row -> new Session(row.group(1).equals("Up"), toMs(row.group(2)), toMs(row.group(3))))
                .toList();
    }

    @Override
    public long failures() {
        return daemon.output()
                .lines()
                .filter(line -> line.contains("changed state from Up"))
                .count();
    }

    @Override
    public boolean heardAdminDown(Ends ends) {
        return daemon.output().contains("CTL received from " + ends.router() + " [AdminDown");
    }

    private static long toMs(String seconds) {
        return Math.round(Double.parseDouble(seconds) * 1000);
    }
}
