package io.ribway.yang.write;

import io.ribway.control.text.Printable;
import io.ribway.yang.schema.LeafType;
import io.ribway.yang.schema.SchemaNode;
import io.ribway.yang.tree.Branch;
import io.ribway.yang.tree.DataPath;
import io.ribway.yang.tree.Edit;
import io.ribway.yang.tree.Entries;
import java.io.IOException;
import java.util.List;

/** Edits for people: {@code +} for what is added, {@code -} for what is removed, {@code ~} for a changed value. */
public final class DifferenceText {
    private DifferenceText() {}

    public static void write(List<Edit> edits, Appendable out) throws IOException {
        for (Edit edit : edits) {
            DataPath path = edit.path();
            Object before = edit.before();
            Object after = edit.after();
            if (before != null && after != null) {
                line("~ " + path + ":" + value(path, before) + " ->" + value(path, after), out);
            } else if (after != null) {
                node("+ ", path.toString(), path, after, out);
            } else if (before != null) {
                node("- ", path.toString(), path, before, out);
            }
        }
    }

    private static void node(String margin, String label, DataPath path, Object value, Appendable out)
            throws IOException {
        if (!(value instanceof Branch branch)) {
            boolean bare = path.node().type().form() == LeafType.Form.EMPTY;
            line(margin + label + (bare ? "" : ":" + value(path, value)), out);
            return;
        }
        line(margin + label, out);
        for (SchemaNode child : branch.schema().children()) {
            Object inner = branch.get(child);
            if (inner instanceof Entries entries) {
                for (Branch entry : entries) {
                    node(margin + "  ", path.entry(entry).label(), path.entry(entry), entry, out);
                }
            } else if (inner != null && !child.isKey()) {
                node(margin + "  ", child.name(), path.child(child), inner, out);
            }
        }
    }

    private static String value(DataPath path, Object value) {
        return path.node().type().form() == LeafType.Form.TEXT ? " \"" + value + "\"" : " " + value;
    }

    private static void line(String text, Appendable out) throws IOException {
        out.append(Printable.of(text)).append('\n');
    }
}
