package io.ribway.cli.command;

import io.ribway.control.text.Printable;

/** One line on a terminal that says how far a long step has come. Elsewhere it prints nothing. */
public final class Progress implements AutoCloseable {
    private static final String CLEAR_LINE = "\r\033[K";

    private final Console console;
    private boolean shown;

    public Progress(Console console) {
        this.console = console;
    }

    public void show(String text) {
        if (console.interactive().getAsBoolean()) {
            console.err().print(CLEAR_LINE + Printable.of(text));
            console.err().flush();
            shown = true;
        }
    }

    @Override
    public void close() {
        clear();
    }

    /** Makes room for another line. */
    public void clear() {
        if (shown) {
            console.err().print(CLEAR_LINE);
            console.err().flush();
            shown = false;
        }
    }
}
