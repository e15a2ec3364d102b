package io.ribway.yang.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One leaf, container or list entry that differs between two trees.
 *
 * @param before null if the node is new
 * @param after null if the node is removed
 */
public record Edit(
        DataPath path, @Nullable Object before, @Nullable Object after) {
    public static Branch apply(Branch root, List<Edit> edits) {
        Branch result = root;
        for (Edit edit : edits) {
            result = result.with(edit.path, edit.after);
        }
        return result;
    }

    /** The edits that undo these. */
    public static List<Edit> inverse(List<Edit> edits) {
        return edits.reversed().stream()
                .map(edit -> new Edit(edit.path, edit.after, edit.before))
                .toList();
    }
}
