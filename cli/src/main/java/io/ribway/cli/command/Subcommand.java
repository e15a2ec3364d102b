package io.ribway.cli.command;

import java.io.IOException;

/**
 * A picocli command that another module adds to {@code ribway}, by naming its class in {@code
 * META-INF/services/io.ribway.cli.command.Subcommand}.
 */
public interface Subcommand {
    /**
     * Does the command's work. Results go to the console's {@code out}, all else to its {@code err}.
     *
     * @return the exit status
     * @throws Refusal for exit status 1, with a message and no stack trace
     */
    int run(Console console) throws IOException, InterruptedException;
}
