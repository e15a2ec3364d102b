package io.ribway.yang;

import io.ribway.control.state.RouteState;
import io.ribway.control.state.RouterState;
import io.ribway.control.text.Printable;
import io.ribway.yang.schema.SchemaNode;
import io.ribway.yang.schema.Trait;
import io.ribway.yang.state.Operational;
import io.ribway.yang.state.RouteTree;
import io.ribway.yang.tree.Branch;
import io.ribway.yang.tree.DataPath;
import io.ribway.yang.tree.Defaults;
import io.ribway.yang.tree.ResourcePath;
import io.ribway.yang.write.JsonOutput;
import io.ribway.yang.write.XmlOutput;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Writes configuration and state as YANG data. A path is spelled as in RESTCONF, and the empty one selects all. The
 * node that it names becomes the top of the document. A path that is malformed or leads to no data is an
 * {@link IllegalArgumentException} fit for a user, thrown before anything is written. The writer is flushed and
 * left open.
 */
public final class DataWriter {
    private DataWriter() {}

    /** Writes what was configured, in canonical form and without defaults. */
    public static void running(Configuration configuration, String path, Encoding encoding, Writer out)
            throws IOException {
        DataPath wanted = ResourcePath.parse(configuration.schema().root(), path);
        if (wanted.node().is(Trait.STATE)) {
            throw noData(wanted, ": it is state, which only the operational datastore has");
        }
        Object value = select(configuration.root(), wanted, UnaryOperator.identity());
        write(configuration.schema(), wanted.node(), value, UnaryOperator.identity(), encoding, out);
    }

    /** Writes the configuration in use with its defaults, what the system adds to it, and all state. */
    public static void operational(
            Configuration configuration, RouterState router, String path, Encoding encoding, Writer out)
            throws IOException {
        DataPath wanted = ResourcePath.parse(configuration.schema().root(), path);
        Object value = select(Operational.of(configuration.root(), router, wanted), wanted, Defaults::fill);
        write(configuration.schema(), wanted.node(), value, Defaults::fill, encoding, out);
    }

    /** Writes the output of the action {@code active-route}, as RESTCONF does (RFC 8040 section 3.6.2). */
    public static void activeRoute(Schema schema, RouteState route, Encoding encoding, Writer out) throws IOException {
        Branch output = RouteTree.activeRoute(schema.root(), route);
        write(schema, output.schema(), output, UnaryOperator.identity(), encoding, out);
    }

    private static Object select(Branch root, DataPath path, UnaryOperator<Branch> view) {
        Object value = root;
        for (DataPath step : path.steps()) {
            value = view.apply((Branch) value).step(step);
            if (value == null && step.node().isStructural()) {
                value = Branch.empty(step.node());
            } else if (value == null) {
                throw noData(step, "");
            }
        }
        return path.key() == null ? value : List.of(value);
    }

    private static IllegalArgumentException noData(DataPath path, String why) {
        return new IllegalArgumentException(Printable.of("there is no data at " + path + why));
    }

    private static void write(
            Schema schema, SchemaNode node, Object value, UnaryOperator<Branch> view, Encoding encoding, Writer out)
            throws IOException {
        switch (encoding) {
            case JSON -> JsonOutput.write(node, value, view, out);
            case XML -> XmlOutput.write(schema.modules(), node, value, view, out);
        }
    }
}
