package io.ribway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.cli.command.Console;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;

/** A command line that has been run in this JVM. */
record Run(int status, String out, String err) {
    static Run of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.execute(
                Console.of(out, err),
                Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        return new Run(status, out.toString(), err.toString());
    }

    static Path resource(String name) {
        return Path.of(System.getProperty("ribway.root"), "cli/src/test/resources", name);
    }

    String succeeded() {
        assertThat(status).as(err).isZero();
        return out;
    }

    String refused() {
        assertThat(status).as(err).isEqualTo(1);
        assertThat(err).doesNotContain("Exception", "\tat ");
        return err;
    }
}
