package io.ribway.testbeds.drill.probe;

import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * What a fault did to a stream, as the receiver saw it.
 *
 * @param reordered packets that arrived after a later one of their flow
 * @param outageNs for how long some flow was losing its packets, by the sender's clock
 * @param unseenNs how much longer that may have been, since the sender paused at its edge or across a fault
 * @param bystanders flows that began on another path than the first, and lost a packet or moved
 * @param mostMoves the most changes of path of any one flow
 */
public record Damage(
        int sent,
        int lost,
        int reordered,
        int duplicates,
        long outageNs,
        long unseenNs,
        int bystanders,
        int mostMoves) {
    public static Damage of(Recording recording) {
        int flows = recording.flows();
        int[] paths = recording.paths();
        BitSet arrived = new BitSet();
        int[] highest = new int[flows];
        int reordered = 0;
        for (Recording.Arrival arrival : recording.arrivals()) {
            int packet = arrival.packet();
            if (!arrived.get(packet) && packet < highest[packet % flows]) {
                reordered++;
            }
            arrived.set(packet);
            highest[packet % flows] = Math.max(highest[packet % flows], packet);
        }
        BitSet affected = new BitSet();
        int bystanders = 0;
        int mostMoves = 0;
        for (int flow = 0; flow < flows; flow++) {
            int[] own = IntStream.iterate(flow, packet -> packet < paths.length, packet -> packet + flows)
                    .map(packet -> paths[packet])
                    .toArray();
            int[] taken =
                    IntStream.of(own).filter(path -> path != Recording.LOST).toArray();
            int moves = (int) IntStream.range(1, taken.length)
                    .filter(i -> taken[i] != taken[i - 1])
                    .count();
            mostMoves = Math.max(mostMoves, moves);
            if (moves > 0 || taken.length < own.length) {
                affected.set(flow);
                bystanders += own[0] > 0 ? 1 : 0;
            }
        }
        Darkness darkness = new Darkness(recording, paths, affected);
        return new Damage(
                paths.length,
                paths.length - arrived.cardinality(),
                reordered,
                recording.arrivals().size() - arrived.cardinality(),
                darkness.outageNs(),
                darkness.unseenNs(),
                bystanders,
                mostMoves);
    }
}
