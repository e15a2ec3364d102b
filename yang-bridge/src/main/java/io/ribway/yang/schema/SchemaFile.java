package io.ribway.yang.schema;

import io.ribway.yang.schema.LeafType.Form;
import io.ribway.yang.schema.LeafType.Range;
import io.ribway.yang.schema.LeafType.Rule;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The compiled schema as a resource. The same build writes and reads it, so the format has no version. */
final class SchemaFile {
    static final String NAME = "schema.bin";

    private SchemaFile() {}

    static void write(Map<String, String> namespaces, Definition root, DataOutput out) throws IOException {
        out.writeInt(namespaces.size());
        for (Map.Entry<String, String> each : namespaces.entrySet()) {
            out.writeUTF(each.getKey());
            out.writeUTF(each.getValue());
        }
        writeNode(root, out);
    }

    static Modules read(DataInput in) throws IOException {
        Map<String, String> namespaces = new HashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            namespaces.put(in.readUTF(), in.readUTF());
        }
        return new Modules(new SchemaNode(readNode(namespaces, in), null, 0), Map.copyOf(namespaces));
    }

    private static void writeNode(Definition node, DataOutput out) throws IOException {
        out.writeUTF(node.module());
        out.writeUTF(node.name());
        out.writeByte(node.kind().ordinal());
        for (Trait trait : Trait.values()) {
            out.writeBoolean(node.traits().contains(trait));
        }
        out.writeInt(node.keys());
        out.writeInt(node.maxElements());
        Choice choice = node.choice();
        out.writeBoolean(choice != null);
        if (choice != null) {
            out.writeUTF(choice.name());
            out.writeBoolean(choice.mandatory());
            out.writeUTF(choice.caseName());
            out.writeBoolean(choice.defaultCase());
        }
        out.writeBoolean(node.type() != null);
        if (node.type() != null) {
            writeType(node.type(), out);
        }
        out.writeBoolean(node.defaultValue() != null);
        if (node.defaultValue() != null) {
            out.writeUTF(node.defaultValue());
        }
        out.writeInt(node.children().size());
        for (Definition child : node.children()) {
            writeNode(child, out);
        }
    }

    private static Definition readNode(Map<String, String> namespaces, DataInput in) throws IOException {
        String module = in.readUTF().intern();
        String name = in.readUTF().intern();
        SchemaNode.Kind kind = SchemaNode.Kind.values()[in.readByte()];
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        for (Trait trait : Trait.values()) {
            if (in.readBoolean()) {
                traits.add(trait);
            }
        }
        int keys = in.readInt();
        int maxElements = in.readInt();
        Choice choice =
                in.readBoolean() ? new Choice(in.readUTF(), in.readBoolean(), in.readUTF(), in.readBoolean()) : null;
        LeafType type = in.readBoolean() ? readType(in) : null;
        String defaultValue = in.readBoolean() ? in.readUTF() : null;
        List<Definition> children = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            children.add(readNode(namespaces, in));
        }
        String namespace = namespaces.getOrDefault(module, "");
        return new Definition(
                module, namespace, name, kind, traits, keys, maxElements, choice, type, defaultValue, children);
    }

    private static void writeType(LeafType type, DataOutput out) throws IOException {
        out.writeByte(type.form().ordinal());
        out.writeInt(type.ranges().size());
        for (Range range : type.ranges()) {
            out.writeLong(range.min());
            out.writeLong(range.max());
        }
        out.writeInt(type.patterns().size());
        for (Rule rule : type.patterns()) {
            out.writeUTF(rule.pattern().pattern());
            out.writeUTF(rule.message());
        }
        out.writeInt(type.names().size());
        for (String name : type.names()) {
            out.writeUTF(name);
        }
    }

    private static LeafType readType(DataInput in) throws IOException {
        Form form = Form.values()[in.readByte()];
        List<Range> ranges = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            ranges.add(new Range(in.readLong(), in.readLong()));
        }
        List<Rule> patterns = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            patterns.add(new Rule(Pattern.compile(in.readUTF()), in.readUTF()));
        }
        List<String> names = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            names.add(in.readUTF());
        }
        return new LeafType(form, List.copyOf(ranges), List.copyOf(patterns), List.copyOf(names));
    }
}
