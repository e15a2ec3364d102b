package io.ribway.cli.remote;

import io.ribway.cli.command.CommandLines;
import io.ribway.cli.command.Console;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Has a running router carry out a command line. */
public final class ManagementClient {
    private ManagementClient() {}

    /** Runs a command that needs no file, such as {@code show drops --json}, and returns its output. */
    public static String ask(Path stateDirectory, String... arguments) throws IOException {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = run(
                StateDirectory.at(stateDirectory),
                List.of(arguments),
                InputStream.nullInputStream(),
                Console.of(out, err));
        if (status != 0) {
            throw new IOException(String.join(" ", arguments) + " failed: " + err);
        }
        return out.toString();
    }

    static int run(StateDirectory state, List<String> arguments, InputStream input, Console console)
            throws IOException {
        try (SocketChannel socket = connect(state)) {
            Connection connection = new Connection(socket);
            for (String argument : arguments) {
                connection.send(Connection.Type.ARGUMENT, argument);
            }
            connection.send(Connection.Type.RUN, "");
            // The router may answer before it has read everything, as when a file is past a limit.
            Thread.ofPlatform().daemon().start(() -> upload(input, connection, socket, console));
            return relay(connection, console);
        }
    }

    private static SocketChannel connect(StateDirectory state) throws IOException {
        SocketChannel socket = SocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            state.withSocket(socket::connect);
            return socket;
        } catch (SocketException e) {
            socket.close();
            boolean denied = String.valueOf(e.getMessage()).contains("denied");
            throw new IOException(
                    denied
                            ? state.socket() + ": permission denied. Only the user who runs the router may manage it"
                            : "no router runs with the state directory " + state.path()
                                    + ". Start one with 'ribway run', or name its directory with --state-dir"
                                    + (state.overlooksSystem() ? ". To reach the system's router, use sudo" : ""),
                    e);
        }
    }

    private static void upload(InputStream input, Connection connection, SocketChannel socket, Console console) {
        try {
            for (byte[] chunk = read(input, socket, console); chunk != null; chunk = read(input, socket, console)) {
                connection.send(chunk.length > 0 ? Connection.Type.INPUT : Connection.Type.END_OF_INPUT, chunk);
                if (chunk.length == 0) {
                    return;
                }
            }
            socket.shutdownOutput();
        } catch (IOException routerHasAnswered) {
            // What it said reaches the user through the other direction.
        }
    }

    private static byte @Nullable [] read(InputStream input, SocketChannel socket, Console console) {
        try {
            byte[] chunk = new byte[Connection.MAX_BYTES];
            return Arrays.copyOf(chunk, Math.max(0, input.read(chunk)));
        } catch (IOException e) {
            // Once the router has answered, the caller closes the input, perhaps before this thread has begun.
            if (socket.isOpen()) {
                console.note("cannot read the file: " + e.getMessage());
            }
            return null;
        }
    }

    private static int relay(Connection connection, Console console) throws IOException {
        while (true) {
            Connection.Message message = receive(connection);
            if (message.type() == Connection.Type.EXIT) {
                return Integer.parseInt(message.text());
            }
            if (!deliver(message, console)) {
                // The reader has had enough, as 'head' does.
                return CommandLines.REFUSED;
            }
        }
    }

    private static Connection.Message receive(Connection connection) throws IOException {
        try {
            return connection.receive();
        } catch (EOFException | SocketException e) {
            throw new IOException(
                    "the router's control process has stopped or restarted in the middle of the command", e);
        }
    }

    /** Returns whether anybody still reads. */
    private static boolean deliver(Connection.Message message, Console console) throws IOException {
        if (message.type() != Connection.Type.BYTES) {
            PrintWriter to = message.type() == Connection.Type.OUT ? console.out() : console.err();
            to.print(message.text());
            return !to.checkError();
        }
        try {
            console.bytes().write(message.bytes().array());
            return true;
        } catch (IOException e) {
            if (String.valueOf(e.getMessage()).endsWith("Broken pipe")) {
                return false;
            }
            throw e;
        }
    }
}
