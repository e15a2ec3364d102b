package io.ribway.yang.read;

import io.ribway.yang.schema.SchemaNode;
import io.ribway.yang.tree.Branch;
import io.ribway.yang.tree.DataPath;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A container or list entry that is being read. */
final class OpenNode {
    final @Nullable OpenNode parent;
    final SchemaNode schema;
    final int line;
    /** The place in {@link Lines}. */
    final int place;

    final @Nullable Object[] values;
    /** The children that the document has named, which include empty containers. */
    final BitSet seen = new BitSet();
    /** A state dump says that the router learned or derived this entry. */
    boolean learned;

    OpenNode(@Nullable OpenNode parent, SchemaNode schema, int line, int place) {
        this.parent = parent;
        this.schema = schema;
        this.line = line;
        this.place = place;
        values = new Object[schema.children().size()];
    }

    /** The path, with the keys if they have all been read by now. */
    DataPath path() {
        if (parent == null) {
            return DataPath.root(schema);
        }
        boolean keyed = !schema.keys().isEmpty() && schema.keys().stream().allMatch(key -> seen.get(key.index()));
        return new DataPath(parent.path(), schema, keyed ? new Branch(schema, values).key() : null);
    }
}
