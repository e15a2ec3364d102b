package io.ribway.yang.read;

import io.ribway.yang.schema.SchemaNode;
import io.ribway.yang.tree.DataPath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where the nodes of a document stand. It is kept beside the tree, which so stays small and can share equal parts. */
public final class Lines {
    private final List<SchemaNode> nodes = new ArrayList<>();
    private final List<@Nullable Object> keys = new ArrayList<>();
    private int[] lines = new int[64];

    /** Notes the next node in document order, and returns its place. */
    int add(SchemaNode node, int line) {
        int place = nodes.size();
        if (place == lines.length) {
            lines = Arrays.copyOf(lines, place + place / 2);
        }
        lines[place] = line;
        nodes.add(node);
        keys.add(null);
        return place;
    }

    /** A list entry's key is known only at its end. */
    void setKey(int place, Object key) {
        keys.set(place, key);
    }

    /** The lines of those of the paths, and of their ancestors, that are in the document. */
    public Map<DataPath, Integer> find(SchemaNode root, List<DataPath> paths) {
        Set<DataPath> wanted = new HashSet<>();
        paths.forEach(path -> wanted.addAll(path.steps()));
        Map<DataPath, Integer> found = new HashMap<>();
        DataPath open = DataPath.root(root);
        for (int place = 0; place < nodes.size() && found.size() < wanted.size(); place++) {
            SchemaNode node = nodes.get(place);
            while (open.node().depth() >= node.depth()) {
                open = open.parent();
            }
            if (open.node().depth() == node.depth() - 1) {
                DataPath path = new DataPath(open, node, keys.get(place));
                if (wanted.contains(path)) {
                    found.putIfAbsent(path, lines[place]);
                    open = path;
                }
            }
        }
        return found;
    }
}
