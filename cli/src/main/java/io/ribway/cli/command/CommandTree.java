package io.ribway.cli.command;

import java.util.List;
import picocli.CommandLine;

/** Builds the commands. Picocli takes long over each, so a command line gets only those that it can reach. */
public interface CommandTree {
    CommandLine commandsFor(List<String> arguments);
}
