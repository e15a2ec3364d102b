package io.ribway.testbeds.drill;

import io.ribway.testbeds.drill.network.Link;
import io.ribway.testbeds.drill.probe.Event;
import io.ribway.testbeds.drill.probe.Recording;
import io.ribway.testbeds.report.Svg;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** The pictures on a drill's page. */
final class Drawings {
    private static final String RED = "#b3261e";
    private static final String PALE = "#dde2e8";
    private static final int LEFT = 70;
    private static final int BINS = 320;
    private static final int BIN_WIDTH = 2;
    private static final int RIGHT = LEFT + BINS * BIN_WIDTH;
    private static final int LANE = 36;
    private static final int BAR = 28;
    private static final int LINE = 14;
    private static final List<Integer> PERCENTILES = List.of(0, 50, 90, 99, 100);
    private static final List<String> ROLES = List.of("the table", "its repair path", "less specific routes");

    private Drawings() {}

    static String topology() {
        Svg svg = new Svg();
        svg.line(120, 60, 230, 60, Svg.GREY);
        for (Link path : Link.PATHS) {
            int y = 30 + 30 * path.number();
            String colour = Svg.colour(path.number());
            svg.line(350, y, 660, y, colour);
            svg.text(505, y - 5, "middle", colour, path + ": " + ROLES.get(path.number()) + ", and ECMP");
        }
        node(svg, 0, "sender", "numbered packets");
        node(svg, 230, "router", "under drill");
        node(svg, 660, "receiver", "BIRD and faults");
        return svg.finish(120, "The topology");
    }

    static String of(Outcome outcome) {
        return timeline(outcome.worst().recording()) + percentiles(outcome.histogram());
    }

    private static void node(Svg svg, int x, String name, String role) {
        svg.box(x, 10, 120, 100, PALE);
        svg.text(x + 60, 56, "middle", "#1c2430", name);
        svg.text(x + 60, 56 + LINE, "middle", Svg.GREY, role);
    }

    private static String timeline(Recording recording) {
        long startNs = recording.sentNs().getFirst();
        long lengthNs = recording.sentNs().getLast() - startNs + 1;
        int lostLane = Link.PATHS.size();
        int[][] counts = new int[lostLane + 1][BINS];
        int[] paths = recording.paths();
        for (int packet = 0; packet < paths.length; packet++) {
            int bin = (int) ((recording.sentNs().get(packet) - startNs) * BINS / lengthNs);
            counts[paths[packet] == Recording.LOST ? lostLane : paths[packet]][bin]++;
        }
        int most = Stream.of(counts).flatMapToInt(IntStream::of).max().orElseThrow();
        Svg svg = new Svg();
        String title = "Packets per path over time, in the repeat with the longest outage";
        svg.text(0, LINE, "start", Svg.GREY, title + ". A full bar is " + most + " packets.");
        int top = LINE * (1 + recording.events().size()) + 8;
        int bottom = top + counts.length * LANE;
        int y = LINE + 8;
        for (Event event : recording.events()) {
            long x = LEFT + (event.startNs() - startNs) * (RIGHT - LEFT) / lengthNs;
            long width = (event.endNs() - event.startNs()) * (RIGHT - LEFT) / lengthNs;
            y += LINE;
            svg.box(x, top, width, bottom - top, PALE);
            svg.line(x, y - 10, x, bottom, Svg.GREY);
            svg.text(x + 3, y, "start", "#1c2430", event.label());
        }
        for (int lane = 0; lane <= lostLane; lane++) {
            boolean lost = lane == lostLane;
            String name = lost ? "lost" : Link.PATHS.get(lane).toString();
            lane(svg, top + (lane + 1) * LANE, name, lost ? RED : Svg.colour(lane), counts[lane], most);
        }
        for (int quarter = 0; quarter <= 4; quarter++) {
            String time = lengthNs * quarter / 4 / 1_000_000 + " ms";
            svg.text(LEFT + (RIGHT - LEFT) * quarter / 4, bottom + LINE + 2, "middle", Svg.GREY, time);
        }
        return svg.finish(bottom + 2 * LINE, title);
    }

    private static void lane(Svg svg, int base, String name, String colour, int[] counts, int most) {
        svg.line(LEFT, base, RIGHT, base, PALE);
        svg.text(LEFT - 8, base - 8, "end", colour, name);
        svg.text(
                RIGHT + 8,
                base - 8,
                "start",
                colour,
                String.valueOf(IntStream.of(counts).sum()));
        for (int bin = 0; bin < BINS; bin++) {
            if (counts[bin] > 0) {
                // A single packet stays visible.
                int height = Math.max(2, counts[bin] * BAR / most);
                svg.box(LEFT + bin * BIN_WIDTH, base - height, BIN_WIDTH, height, colour);
            }
        }
    }

    private static String percentiles(Histogram outagesNs) {
        StringBuilder heads = new StringBuilder("<tr><th>PERCENTILE</th>");
        StringBuilder values = new StringBuilder("<tr><td>outage</td>");
        for (int percentile : PERCENTILES) {
            heads.append("<th>").append(percentile).append("</th>");
            values.append(
                    String.format(Locale.ROOT, "<td>%.1f ms</td>", outagesNs.getValueAtPercentile(percentile) / 1e6));
        }
        return "<table>" + heads + "</tr>" + values + "</tr></table>\n";
    }
}
