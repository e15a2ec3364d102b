package io.ribway.cli.command;

import io.ribway.control.text.Printable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;

/** Rows of text in aligned columns. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();
    private final BitSet numeric = new BitSet();

    public TextTable(String... headings) {
        rows.add(List.of(headings));
    }

    /** A column with a {@link Number} in it is aligned to the right. */
    public void add(Object... cells) {
        for (int column = 0; column < cells.length; column++) {
            if (cells[column] instanceof Number) {
                numeric.set(column);
            }
        }
        rows.add(Arrays.stream(cells).map(cell -> Printable.of(cell.toString())).toList());
    }

    public void print(PrintWriter out) {
        int[] widths = new int[rows.getFirst().size()];
        Arrays.setAll(
                widths,
                column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0));
        for (List<String> row : rows) {
            StringJoiner line = new StringJoiner("  ");
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - row.get(column).length());
                line.add(numeric.get(column) ? padding + row.get(column) : row.get(column) + padding);
            }
            out.println(line.toString().stripTrailing());
        }
    }
}
