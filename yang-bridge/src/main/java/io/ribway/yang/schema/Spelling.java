package io.ribway.yang.schema;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Quotes what a user wrote, and guesses what was meant. */
public final class Spelling {
    private static final int MAX_QUOTED = 80;

    private Spelling() {}

    /** The text, cut to a length that suits a message. */
    public static String shorten(String text) {
        return text.length() <= MAX_QUOTED ? text : text.substring(0, MAX_QUOTED) + "...";
    }

    public static String quote(String text) {
        return "'" + shorten(text) + "'";
    }

    /** The candidates whose names are closest to {@code written}, if any is close. Modules and case do not count. */
    public static <T> List<T> nearest(String written, List<T> candidates, Function<T, String> nameOf) {
        String wanted = plain(shorten(written));
        int best = Math.min(3, wanted.length() / 3);
        List<T> nearest = new ArrayList<>();
        for (T candidate : candidates) {
            int distance = distance(wanted, plain(nameOf.apply(candidate)));
            if (distance < best) {
                best = distance;
                nearest.clear();
            }
            if (distance == best) {
                nearest.add(candidate);
            }
        }
        return nearest;
    }

    private static String plain(String name) {
        return name.substring(name.lastIndexOf(':') + 1).strip().toLowerCase(Locale.ROOT);
    }

    /** The fewest insertions, deletions, substitutions and swaps of neighbours that turn one into the other. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int substitute = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(substitute, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
