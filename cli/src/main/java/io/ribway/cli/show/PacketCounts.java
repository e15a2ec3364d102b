package io.ribway.cli.show;

import io.ribway.cli.command.TextTable;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.Total;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Where every received packet went.
 *
 * @param drops by the label of the reason
 * @param timeNs the monotonic clock when the counts were read, for turning two of them into a rate
 */
public record PacketCounts(
        long received,
        long forwarded,
        long local,
        long held,
        long dropped,
        long originated,
        long originatedLost,
        Map<String, Long> drops,
        long timeNs) {

    public static PacketCounts of(Channel channel) {
        long timeNs = System.nanoTime();
        long forwarded = channel.count(Total.FORWARDED);
        Map<String, Long> drops = new LinkedHashMap<>();
        for (Drop drop : Drop.values()) {
            drops.put(drop.label(), channel.count(drop));
        }
        return new PacketCounts(
                channel.count(Total.RECEIVED),
                forwarded,
                channel.count(Total.LOCAL),
                channel.count(Total.HELD),
                drops.values().stream().mapToLong(Long::longValue).sum(),
                channel.count(Total.ORIGINATED),
                channel.count(Total.ORIGINATED_LOST),
                drops,
                timeNs);
    }

    /** Without {@code all}, only the reasons that have occurred. */
    public void print(PrintWriter out, boolean all) {
        out.println("received " + received + " = forwarded " + forwarded + " + local " + local + " + dropped " + dropped
                + (held == 0 ? "" : " + held " + held));
        out.println("originated " + originated + (originatedLost == 0 ? "" : ", and lost " + originatedLost));
        if (dropped > 0 || all) {
            TextTable table = new TextTable("DROP", "PACKETS", "MEANING");
            for (Drop drop : Drop.values()) {
                long count = drops.getOrDefault(drop.label(), 0L);
                if (count > 0 || all) {
                    table.add(drop.label(), count, drop.meaning());
                }
            }
            out.println();
            table.print(out);
        }
    }
}
