package io.ribway.testbeds.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.testbeds.lab.Await;
import io.ribway.testbeds.lab.Job;
import io.ribway.testbeds.lab.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Numbered echo requests, 500 a second for at most two minutes, whose replies show any that is lost. */
final class PingStream {
    private static final Pattern REPLY = Pattern.compile("icmp_seq=(\\d+) ttl=(\\d+)");
    private static final int MARGIN = 50;

    private final Job ping;

    /** Returns once replies are coming. */
    PingStream(Node from, String address) {
        assertThat(Traffic.ping(from, address)).contains("1 received");
        ping = from.start("ping -n -i 0.002 -c 60000 " + address);
        flow();
    }

    /** Waits for further replies. */
    void flow() {
        int wanted = replies().size() + MARGIN;
        Await.until("replies", () -> replies().size(), count -> count >= wanted);
    }

    void stopAndAssertNoneLost() {
        flow();
        ping.stop();
        List<Integer> replies = replies();
        assertThat(replies)
                .isEqualTo(IntStream.rangeClosed(1, replies.size()).boxed().toList());
    }

    /** The TTLs of the replies in order, with each run of equal ones as one. */
    List<Integer> ttls() {
        List<Integer> runs = new ArrayList<>();
        // The last line may be half written.
        String output = ping.output();
        REPLY.matcher(output.substring(0, output.lastIndexOf('\n'))).results().forEach(reply -> {
            Integer ttl = Integer.valueOf(reply.group(2));
            if (runs.isEmpty() || !runs.getLast().equals(ttl)) {
                runs.add(ttl);
            }
        });
        return runs;
    }

    private List<Integer> replies() {
        return REPLY.matcher(ping.output())
                .results()
                .map(reply -> Integer.valueOf(reply.group(1)))
                .toList();
    }
}
