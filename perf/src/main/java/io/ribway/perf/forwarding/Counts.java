package io.ribway.perf.forwarding;

import io.ribway.cli.command.Refusal;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.Lane;
import io.ribway.fastpath.shared.Total;
import io.ribway.perf.traffic.Traffic;
import io.ribway.testbeds.result.Figure;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A contender's counters at one time, or their growth over some time.
 *
 * @param forwarded the packets that were sent on
 * @param allocatedBytes by the worker, on the Java heap
 * @param lost the packets that went elsewhere, by reason
 */
record Counts(long timeNs, long forwarded, long allocatedBytes, long collections, Map<String, Long> lost) {
    static Counts of(Channel channel) {
        long forwarded = channel.count(Total.FORWARDED);
        long nowNs = System.nanoTime();
        Map<String, Long> lost = new TreeMap<>();
        for (Drop drop : Drop.values()) {
            lost.put(drop.label(), channel.count(drop));
        }
        lost.put("local", channel.count(Total.LOCAL));
        lost.put("held", channel.count(Total.HELD));
        long allocatedBytes =
                channel.lanes().stream().mapToLong(Lane::allocatedBytes).sum();
        return new Counts(nowNs, forwarded, allocatedBytes, channel.collections(), lost);
    }

    Counts since(Counts earlier) {
        return add(earlier, -1);
    }

    Counts plus(Counts other) {
        return add(other, 1);
    }

    double mpps() {
        return forwarded * 1e3 / timeNs;
    }

    /** The figures that prove a worker without garbage. */
    List<Figure> garbage(Traffic traffic) {
        double perPacket = (double) allocatedBytes / forwarded;
        return List.of(
                Figure.of(traffic.key("allocated"), traffic.label("allocated per packet"), perPacket, "bytes")
                        .atMost(0),
                Figure.of(traffic.key("collections"), traffic.label("garbage collections"), (double) collections, "")
                        .atMost(0));
    }

    /** Dropping is cheaper than forwarding, so a rate with drops in it says nothing. */
    void requireForwarded(String contender) {
        if (!lost.isEmpty()) {
            throw new Refusal(contender + " did not forward every packet: " + lost);
        }
        if (forwarded <= 0) {
            throw new Refusal(contender + " forwarded no packet");
        }
    }

    private Counts add(Counts other, int sign) {
        Map<String, Long> reasons = new TreeMap<>(lost);
        other.lost.forEach((reason, packets) -> reasons.merge(reason, sign * packets, Long::sum));
        reasons.values().removeIf(packets -> packets == 0);
        return new Counts(
                timeNs + sign * other.timeNs,
                forwarded + sign * other.forwarded,
                allocatedBytes + sign * other.allocatedBytes,
                collections + sign * other.collections,
                reasons);
    }
}
