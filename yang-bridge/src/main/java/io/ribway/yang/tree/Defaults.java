package io.ribway.yang.tree;

import io.ribway.yang.schema.Choice;
import io.ribway.yang.schema.SchemaNode;
import io.ribway.yang.schema.Trait;

/** The default values that are in use (RFC 7950 section 7.6.1). */
public final class Defaults {
    private Defaults() {}

    /** A copy in which the branch's own leaves have their defaults, and so have the containers that were absent. */
    public static Branch fill(Branch branch) {
        Branch filled = branch;
        for (SchemaNode child : branch.schema().children()) {
            boolean absent = branch.get(child) == null && !child.is(Trait.STATE) && !child.is(Trait.CONDITIONAL);
            if (absent && child.defaultValue() != null && isInChosenCase(branch, child)) {
                filled = filled.with(child, child.defaultValue());
            } else if (absent && child.isStructural() && isInChosenCase(branch, child)) {
                filled = filled.with(child, fill(Branch.empty(child)));
            }
        }
        return filled;
    }

    private static boolean isInChosenCase(Branch branch, SchemaNode child) {
        Choice choice = child.choice();
        if (choice == null) {
            return true;
        }
        SchemaNode chosen = branch.chosen(child);
        return chosen == null ? choice.defaultCase() : !chosen.excludes(child);
    }
}
