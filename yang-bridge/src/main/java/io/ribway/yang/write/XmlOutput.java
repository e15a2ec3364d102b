package io.ribway.yang.write;

import io.ribway.yang.schema.LeafType;
import io.ribway.yang.schema.Modules;
import io.ribway.yang.schema.SchemaNode;
import io.ribway.yang.tree.Branch;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.function.UnaryOperator;

/** The XML encoding of RFC 7950, without a wrapper. StAX cannot be made to escape control characters. */
public final class XmlOutput {
    private final Modules modules;
    private final UnaryOperator<Branch> view;
    private final Writer out;

    private XmlOutput(Modules modules, UnaryOperator<Branch> view, Writer out) {
        this.modules = modules;
        this.view = view;
        this.out = out;
    }

    /** Writes a node as {@link JsonOutput#write} does. */
    public static void write(Modules modules, SchemaNode node, Object value, UnaryOperator<Branch> view, Writer out)
            throws IOException {
        Writer buffered = new BufferedWriter(out);
        XmlOutput output = new XmlOutput(modules, view, buffered);
        if (node.depth() > 0) {
            output.member(node, value, "", "");
        } else if (value instanceof Branch root && !root.isEmpty()) {
            output.children(root, "");
        } else {
            // XML has no document without an element.
            output.member(node.child("interfaces"), Branch.empty(node.child("interfaces")), "", "");
        }
        buffered.flush();
    }

    private void children(Branch stored, String indent) throws IOException {
        Branch branch = view.apply(stored);
        for (SchemaNode child : branch.schema().children()) {
            Object value = branch.get(child);
            if (value != null) {
                member(child, value, branch.schema().namespace(), indent);
            }
        }
    }

    private void member(SchemaNode node, Object value, String outerNamespace, String indent) throws IOException {
        if (value instanceof Iterable<?> items) {
            for (Object item : items) {
                member(node, item, outerNamespace, indent);
            }
            return;
        }
        out.append(indent).append('<').append(node.name());
        if (!node.namespace().equals(outerNamespace)) {
            out.append(" xmlns=\"").append(node.namespace()).append('"');
        }
        if (value instanceof Branch branch) {
            out.append(">\n");
            children(branch, indent + "  ");
            out.append(indent);
        } else if (node.type().form() == LeafType.Form.EMPTY) {
            out.append("/>\n");
            return;
        } else {
            leaf(node.type().form(), value);
        }
        out.append("</").append(node.name()).append(">\n");
    }

    private void leaf(LeafType.Form form, Object value) throws IOException {
        String text = form == LeafType.Form.WIDE_NUMBER ? Long.toUnsignedString((Long) value) : value.toString();
        if (form == LeafType.Form.IDENTITY) {
            String module = text.substring(0, text.indexOf(':'));
            out.append(" xmlns:").append(module).append("=\"");
            out.append(modules.namespaces().get(module)).append('"');
        }
        out.append('>');
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            int end = i + Character.charCount(c);
            switch (c) {
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '&' -> out.append("&amp;");
                default -> {
                    if (Terminal.shows(c)) {
                        out.write(text, i, end - i);
                    } else {
                        out.append("&#x").append(Integer.toHexString(c)).append(';');
                    }
                }
            }
            i = end;
        }
    }
}
