package io.ribway.cli.manage;

import io.ribway.cli.command.Console;
import io.ribway.cli.input.Inputs;
import io.ribway.cli.remote.Managed;
import io.ribway.yang.ConfigDocument;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ribway apply}. */
@Command(
        name = "apply",
        description = "Changes the running configuration, all or nothing. It returns once the change is on disk and"
                + " the workers use it.",
        footer = {"%nExamples:", "  ribway apply --dry-run router.json", "  ribway apply --merge more-routes.xml"})
public final class ApplyCommand extends ChangeCommand {
    @Parameters(paramLabel = "FILE", description = "The new configuration, JSON or XML; '-' for standard input.")
    private Path file = Path.of("");

    @Option(names = "--merge", description = "Adds the file to the running configuration, rather than replacing it.")
    private boolean merge;

    @Override
    protected InputStream attachment() throws IOException {
        return Inputs.open(file);
    }

    @Override
    protected void serve(Managed router, InputStream attachment, Console console) throws IOException {
        ConfigDocument document = Inputs.document(file, attachment);
        String comment = (merge ? "apply --merge " : "apply ") + file;
        change(
                router,
                file.toString(),
                comment,
                running -> merge ? running.merge(document) : running.replace(document),
                console);
    }
}
