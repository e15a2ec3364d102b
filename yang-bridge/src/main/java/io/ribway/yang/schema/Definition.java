package io.ribway.yang.schema;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the modules say about one data node, with groupings, augments and deviations resolved.
 *
 * @param keys how many keys a list has; they stand first among its children
 * @param maxElements the most entries of a list
 * @param choice null unless the node is in a case
 */
record Definition(
        String module,
        String namespace,
        String name,
        SchemaNode.Kind kind,
        Set<Trait> traits,
        int keys,
        int maxElements,
        @Nullable Choice choice,
        @Nullable LeafType type,
        @Nullable String defaultValue,
        List<Definition> children) {}
