package io.ribway.cli.command;

import static java.util.Objects.requireNonNull;

import io.ribway.control.forwarder.ForwarderLostException;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.linux.LinuxException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Function;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Parses a command line and runs it, with the exit statuses that all commands share. */
public final class CommandLines {
    public static final int REFUSED = 1;
    public static final int WRONG_USAGE = 2;

    /** Runs the command that a command line names. */
    public interface Runner {
        int run(Subcommand command) throws IOException, InterruptedException;
    }

    private CommandLines() {}

    public static int execute(CommandLine commands, Console console, String... arguments) {
        return execute(commands, console, command -> command.run(console), arguments);
    }

    public static int execute(CommandLine commands, Console console, Runner runner, String... arguments) {
        commands.setOut(console.out())
                .setErr(console.err())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Prefix.class, text -> convert(Prefix::parse, text))
                .registerConverter(IpAddress.class, text -> convert(IpAddress::parse, text));
        try {
            return run(commands.parseArgs(arguments), runner);
        } catch (ParameterException e) {
            console.note(String.valueOf(e.getMessage()));
            CommandLine.UnmatchedArgumentException.printSuggestions(e, console.err());
            console.err().println("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return WRONG_USAGE;
        } catch (Refusal e) {
            e.print(console);
            return REFUSED;
        } catch (IOException | LinuxException | ForwarderLostException e) {
            console.note(Refusal.reason(e));
            return REFUSED;
        } catch (UncheckedIOException e) {
            console.note(Refusal.reason(requireNonNull(e.getCause())));
            return REFUSED;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return REFUSED;
        } finally {
            console.out().flush();
            console.err().flush();
        }
    }

    /** Applies a parser whose {@link IllegalArgumentException} is fit for a user, and makes that a usage error. */
    public static <T> T parse(CommandSpec command, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), String.valueOf(e.getMessage()), e);
        }
    }

    private static int run(CommandLine.ParseResult parsed, Runner runner) throws IOException, InterruptedException {
        if (CommandLine.printHelpIfRequested(parsed)) {
            return 0;
        }
        CommandLine named = parsed.asCommandLineList().getLast();
        if (named.getCommand() instanceof Subcommand command) {
            return runner.run(command);
        }
        named.usage(named.getErr());
        return WRONG_USAGE;
    }

    private static <T> T convert(Function<String, T> parser, String text) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
        }
    }
}
