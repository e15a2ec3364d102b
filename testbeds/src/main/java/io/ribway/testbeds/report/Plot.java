package io.ribway.testbeds.report;

import io.ribway.testbeds.result.Series;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;

/** Series over the rounds of a measurement, as inline SVG. The vertical axis starts at zero. */
final class Plot {
    private static final int HEIGHT = 230;
    private static final int LEFT = 50;
    private static final int RIGHT = 580;
    private static final int TOP = 28;
    private static final int BOTTOM = 200;
    private static final int LEGEND_LINE = 20;
    private static final int MOST_STEPS = 5;

    private final Svg svg = new Svg();
    private final int rounds;
    private final double step;
    private final int steps;

    private Plot(List<Series> all) {
        rounds = all.getFirst().values().size();
        double highest =
                all.stream().flatMap(series -> series.values().stream()).reduce(0.0, Math::max);
        step = highest > 0 ? roundUp(highest / MOST_STEPS) : 1;
        steps = (int) (highest / step) + 1;
    }

    static String of(List<Series> all) {
        Plot plot = new Plot(all);
        plot.axes(all.getFirst().unit());
        for (int index = 0; index < all.size(); index++) {
            plot.line(all.get(index), index);
        }
        return plot.svg.finish(HEIGHT, "The value in each round");
    }

    private void axes(String unit) {
        svg.text(LEFT - 8, TOP - 14, "end", Svg.GREY, unit);
        for (int line = 0; line <= steps; line++) {
            long y = y(line * step);
            svg.add("<path d=\"M" + LEFT + " " + y + "H" + RIGHT + "\" stroke=\"#dde2e8\"/>\n");
            svg.text(LEFT - 8, y + 4, "end", Svg.GREY, Cells.number(line * step));
        }
        svg.text(LEFT, BOTTOM + 18, "start", Svg.GREY, "round 1");
        svg.text(RIGHT, BOTTOM + 18, "end", Svg.GREY, "round " + rounds);
    }

    private void line(Series series, int index) {
        String colour = Svg.colour(index);
        StringJoiner points = new StringJoiner(" ");
        for (int round = 0; round < series.values().size(); round++) {
            long x = LEFT + (long) round * (RIGHT - LEFT) / Math.max(1, rounds - 1);
            long y = y(series.values().get(round));
            points.add(x + "," + y);
            svg.add("<circle cx=\"" + x + "\" cy=\"" + y + "\" r=\"2.5\" fill=\"" + colour + "\"/>\n");
        }
        svg.add("<polyline points=\"" + points + "\" fill=\"none\" stroke=\"" + colour + "\"/>\n");
        svg.text(RIGHT + 16, TOP + 4 + (long) index * LEGEND_LINE, "start", colour, series.label());
    }

    private long y(double value) {
        return Math.round(BOTTOM - (BOTTOM - TOP) * value / (steps * step));
    }

    /** To 1, 2 or 5 times a power of ten. */
    private static double roundUp(double value) {
        double power = Math.pow(10, Math.floor(Math.log10(value)));
        return DoubleStream.of(1, 2, 5)
                .map(factor -> factor * power)
                .filter(candidate -> candidate >= value)
                .findFirst()
                .orElse(10 * power);
    }
}
