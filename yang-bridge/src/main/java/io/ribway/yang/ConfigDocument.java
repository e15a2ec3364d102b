package io.ribway.yang;

import io.ribway.control.text.TextInput;
import io.ribway.yang.read.Document;
import io.ribway.yang.read.Limits;
import io.ribway.yang.read.Lines;
import io.ribway.yang.tree.Branch;
import io.ribway.yang.tree.DataPath;
import io.ribway.yang.tree.Findings;
import io.ribway.yang.tree.Findings.Finding;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * A configuration file, or a part of one. It may still hold errors: {@link Configuration#replace} and
 * {@link Configuration#merge} report those together with the ones that only the whole configuration shows.
 */
public final class ConfigDocument {
    private final Document document;

    private ConfigDocument(Document document) {
        this.document = document;
    }

    /**
     * Reads JSON or XML, whichever the stream holds, and leaves it open.
     *
     * @throws IOException if the stream fails or is not Unicode text
     * @throws InvalidConfigException if the text is not well-formed or is past a limit
     */
    public static ConfigDocument read(Schema schema, InputStream in) throws IOException, InvalidConfigException {
        if (knownSize(in) > Limits.FILE.characters()) {
            throw new InvalidConfigException("", Limits.FILE.tooLarge());
        }
        ConfigDocument read = new ConfigDocument(Document.read(schema.modules(), TextInput.open(in), Limits.FILE));
        if (!read.document.complete()) {
            throw new InvalidConfigException(read.errors(new Findings()));
        }
        return read;
    }

    /** A file tells its size at once. The stream of a pipe can fail to, and is then measured as it is read. */
    private static int knownSize(InputStream in) {
        try {
            return in.available();
        } catch (IOException notSeekable) {
            return 0;
        }
    }

    /** Stands in where a change comes from no file. */
    static ConfigDocument none(Schema schema) {
        return new ConfigDocument(new Document(Branch.empty(schema.root()), new Lines(), new Findings(), true));
    }

    Branch root() {
        return document.root();
    }

    /** The errors of this document, and those found in the configuration that it leads to. */
    List<Problem> errors(Findings more) {
        List<Finding> all = new ArrayList<>(document.findings().errors());
        all.addAll(more.errors());
        List<Problem> problems = locate(all);
        if (problems.size() >= Findings.MAX_ERRORS) {
            problems = new ArrayList<>(problems.subList(0, Findings.MAX_ERRORS));
            problems.add(new Problem(0, "", "only the first " + Findings.MAX_ERRORS + " errors are listed"));
        }
        return problems;
    }

    /** The warnings about this document, but not those about the rest of a configuration that it is merged into. */
    List<Problem> warnings(Findings more) {
        List<Finding> all = new ArrayList<>(document.findings().warnings());
        more.warnings().stream().filter(each -> root().at(each.path()) != null).forEach(all::add);
        return locate(all);
    }

    private List<Problem> locate(List<Finding> findings) {
        List<DataPath> paths = findings.stream()
                .filter(each -> each.line() == 0)
                .map(Finding::path)
                .toList();
        Map<DataPath, Integer> lines = document.lines().find(root().schema(), paths);
        List<Problem> problems = new ArrayList<>();
        for (Finding finding : findings) {
            int line = finding.line() != 0 ? finding.line() : lineOf(finding.path(), lines);
            problems.add(new Problem(
                    line, finding.path().isRoot() ? "" : finding.path().toString(), finding.message()));
        }
        problems.sort(Comparator.comparingInt(Problem::line));
        return problems;
    }

    /** A node that the document lacks has the line of what should hold it, unless it is in an entry from elsewhere. */
    private static int lineOf(DataPath path, Map<DataPath, Integer> lines) {
        int line = 0;
        for (DataPath step : path.steps()) {
            line = lines.getOrDefault(step, step.key() == null ? line : 0);
        }
        return line;
    }
}
