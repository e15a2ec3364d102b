package io.ribway.testbeds.drill.probe;

import java.util.BitSet;
import java.util.List;

/**
 * The stretches of a recording in which some flow was losing its packets. They are timed by when those packets were
 * sent, so no pause of the receiver counts, and one of the sender only if packets were lost on both sides of it.
 */
final class Darkness {
    private final Recording recording;
    private final List<Long> sentNs;
    private final BitSet dark = new BitSet();

    /** Packets of flows that are not {@code affected} say nothing about the path that failed. */
    Darkness(Recording recording, int[] paths, BitSet affected) {
        this.recording = recording;
        sentNs = recording.sentNs();
        int flows = recording.flows();
        int previous = -1;
        for (int packet = 0; packet < paths.length; packet++) {
            if (paths[packet] == Recording.LOST) {
                dark.set(packet);
                if (packet >= flows && paths[packet - flows] == Recording.LOST) {
                    dark.set(packet - flows, packet);
                }
                if (previous >= 0 && paths[previous] == Recording.LOST) {
                    dark.set(previous, packet);
                }
            }
            if (affected.get(packet % flows)) {
                previous = packet;
            }
        }
    }

    /** Each stretch counts from its first packet to its last, and one interval more. */
    long outageNs() {
        return dark.stream()
                .mapToLong(packet ->
                        dark.get(packet + 1) ? sentNs.get(packet + 1) - sentNs.get(packet) : recording.intervalNs())
                .sum();
    }

    /** The pauses of the sender in which an outage may have begun, ended, or gone by. */
    long unseenNs() {
        List<Event> traceless = recording.events().stream()
                .filter(event -> event.fault() && !leftTrace(event))
                .toList();
        long unseenNs = 0;
        for (int packet = 1; packet < sentNs.size(); packet++) {
            long beforeNs = sentNs.get(packet - 1);
            long afterNs = sentNs.get(packet);
            long pauseNs = afterNs - beforeNs - recording.intervalNs();
            if (pauseNs > recording.intervalNs()
                    && (dark.get(packet - 1) != dark.get(packet)
                            || traceless.stream()
                                    .anyMatch(fault -> afterNs > fault.startNs() && beforeNs < fault.endNs()))) {
                unseenNs += pauseNs;
            }
        }
        return unseenNs;
    }

    private boolean leftTrace(Event fault) {
        return dark.stream().mapToLong(sentNs::get).anyMatch(ns -> ns >= fault.startNs() && ns <= fault.endNs());
    }
}
