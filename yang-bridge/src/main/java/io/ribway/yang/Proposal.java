package io.ribway.yang;

import io.ribway.control.config.ConfigChange;
import io.ribway.yang.tree.Edit;
import io.ribway.yang.write.DifferenceText;
import java.io.IOException;
import java.util.List;

/** A valid change that has not been made yet. */
public final class Proposal {
    private final Configuration base;
    private final Configuration result;
    private final List<Edit> edits;
    private final ConfigChange change;
    private final List<Problem> warnings;

    Proposal(Configuration base, Configuration result, List<Edit> edits, ConfigChange change, List<Problem> warnings) {
        this.base = base;
        this.result = result;
        this.edits = edits;
        this.change = change;
        this.warnings = List.copyOf(warnings);
    }

    public Configuration result() {
        return result;
    }

    /** What the router has to do. */
    public ConfigChange change() {
        return change;
    }

    public List<Problem> warnings() {
        return warnings;
    }

    /** Whether the result is the configuration that this started from. */
    public boolean isEmpty() {
        return edits.isEmpty();
    }

    /** Writes what is added, removed and changed, for people. */
    public void writeDifference(Appendable out) throws IOException {
        DifferenceText.write(edits, out);
    }

    Configuration base() {
        return base;
    }

    List<Edit> edits() {
        return edits;
    }

    /** What the router has to do to take {@link #change} back. */
    ConfigChange inverse() {
        return base.changeFrom(result, Edit.inverse(edits));
    }
}
