package io.ribway.perf.report;

import com.google.gson.FieldNamingPolicy;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import io.ribway.cli.command.TextTable;
import io.ribway.control.text.Printable;
import io.ribway.perf.result.Result;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;

/**
 * Everything that one run of the benchmark found.
 *
 * @param conditions the machine and the input, in the order in which to show them
 */
public record Report(Map<String, String> conditions, List<Result> results) {
    public String toJson() {
        JsonSerializer<Enum<?>> byLabel =
                (value, _, _) -> new JsonPrimitive(Cells.label(value).replace(' ', '-'));
        return new GsonBuilder()
                .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_DASHES)
                .registerTypeHierarchyAdapter(Enum.class, byLabel)
                .disableHtmlEscaping()
                .setPrettyPrinting()
                .create()
                .toJson(this);
    }

    /** One page that loads nothing else. */
    public String toHtml() {
        return Page.of(this);
    }

    public void print(PrintWriter out) {
        conditions.forEach((name, value) -> out.println(Printable.of(name + ": " + value)));
        for (Result result : results) {
            out.println();
            out.println(Cells.heading(result));
            if (!result.figures().isEmpty()) {
                TextTable table = new TextTable(Cells.HEADINGS.toArray(String[]::new));
                result.figures().forEach(figure -> table.add(Cells.of(figure).toArray()));
                table.print(out);
            }
            result.notes().stream().flatMap(String::lines).forEach(line -> out.println("  " + Printable.of(line)));
        }
    }
}
