package io.ribway.cli.remote;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.cli.command.Console;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManagementClientTest {
    private final CompletableFuture<Thread> reader = new CompletableFuture<>();
    private final CompletableFuture<IOException> failure = new CompletableFuture<>();

    private final InputStream input = new InputStream() {
        @Override
        public int read() throws IOException {
            reader.complete(Thread.currentThread());
            throw failure.join();
        }
    };

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anInputThatFailsIsReportedOnlyUntilTheRouterHasAnswered(boolean failsFirst, @TempDir Path directory)
            throws Exception {
        StateDirectory state = StateDirectory.at(directory);
        StringWriter output = new StringWriter();
        FutureTask<Integer> client =
                new FutureTask<>(() -> ManagementClient.run(state, List.of("show"), input, Console.of(output, output)));
        try (ServerSocketChannel router = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            state.withSocket(router::bind);
            Thread.ofPlatform().start(client);
            try (SocketChannel socket = router.accept()) {
                Thread uploader = reader.get();
                if (failsFirst) {
                    failure.complete(new IOException("Input/output error"));
                    uploader.join();
                }
                new Connection(socket).send(Connection.Type.EXIT, "0");
                assertThat(client.get()).isZero();
                failure.complete(new IOException("Stream closed"));
                uploader.join();
            }
        }

        assertThat(output.toString().strip())
                .isEqualTo(failsFirst ? "ribway: cannot read the file: Input/output error" : "");
    }
}
