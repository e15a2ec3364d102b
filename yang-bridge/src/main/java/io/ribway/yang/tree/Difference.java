package io.ribway.yang.tree;

import io.ribway.yang.schema.SchemaNode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the edits that lead from one tree to another. Edits below one node stand together. */
public final class Difference {
    private final List<Edit> edits = new ArrayList<>();

    private Difference() {}

    /** The edits that make {@code after} of {@code before}, two values of the node at {@code path}. */
    public static List<Edit> between(DataPath path, @Nullable Object before, @Nullable Object after) {
        Difference difference = new Difference();
        difference.compare(path, before, after);
        return difference.edits;
    }

    public static List<Edit> between(Branch before, Branch after) {
        return between(DataPath.root(before.schema()), before, after);
    }

    /** The edits of NETCONF's {@code merge} (RFC 6241 section 7.2). The cost follows the size of the addition. */
    public static List<Edit> ofMerge(Branch root, Branch addition) {
        Difference difference = new Difference();
        difference.merge(DataPath.root(root.schema()), root, addition);
        return difference.edits;
    }

    @SuppressWarnings("ReferenceEquality") // Trees share what is unchanged, and that needs no walk.
    private void compare(DataPath path, @Nullable Object before, @Nullable Object after) {
        if (before == after) {
            return;
        }
        SchemaNode node = path.node();
        if (after instanceof Unreadable) {
            edits.add(new Edit(path, before, after));
        } else if (node.kind() == SchemaNode.Kind.LIST && path.key() == null) {
            compareEntries(path.parent(), entries(before), entries(after));
        } else if (node.isStructural() || (before instanceof Branch && after instanceof Branch)) {
            Branch old = before instanceof Branch branch ? branch : Branch.empty(node);
            Branch fresh = after instanceof Branch branch ? branch : Branch.empty(node);
            for (SchemaNode child : node.children()) {
                if (old.get(child) != null || fresh.get(child) != null) {
                    compare(path.child(child), old.get(child), fresh.get(child));
                }
            }
        } else if (!Objects.equals(before, after)) {
            edits.add(new Edit(path, before, after));
        }
    }

    private void compareEntries(DataPath parent, Iterator<Branch> before, Iterator<Branch> after) {
        Branch old = next(before);
        Branch fresh = next(after);
        while (old != null || fresh != null) {
            int order = old == null ? 1 : fresh == null ? -1 : Entries.compareKeys(old.key(), fresh.key());
            DataPath path = parent.entry(Objects.requireNonNull(order <= 0 ? old : fresh));
            compare(path, order <= 0 ? old : null, order >= 0 ? fresh : null);
            old = order <= 0 ? next(before) : old;
            fresh = order >= 0 ? next(after) : fresh;
        }
    }

    private void merge(DataPath path, Branch base, Branch addition) {
        for (SchemaNode child : base.schema().children()) {
            Object old = base.get(child);
            Object added = addition.get(child);
            if (added instanceof Entries entries) {
                for (Branch entry : entries) {
                    mergeNode(path.entry(entry), base.entries(child).get(entry.key()), entry);
                }
            } else if (added != null) {
                mergeNode(path.child(child), old, added);
            } else if (old != null && child.choice() != null) {
                // RFC 7950 section 7.9: a node of one case removes those of the others.
                SchemaNode chosen = addition.chosen(child);
                if (chosen != null && chosen.excludes(child)) {
                    compare(path.child(child), old, null);
                }
            }
        }
    }

    private void mergeNode(DataPath path, @Nullable Object old, Object added) {
        if (old instanceof Branch base && added instanceof Branch addition) {
            merge(path, base, addition);
        } else {
            compare(path, old, added);
        }
    }

    private static Iterator<Branch> entries(@Nullable Object list) {
        return (list instanceof Entries entries ? entries : Entries.NONE).iterator();
    }

    private static @Nullable Branch next(Iterator<Branch> entries) {
        return entries.hasNext() ? entries.next() : null;
    }
}
