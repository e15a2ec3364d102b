package io.ribway.perf.host;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Something borrowed from the machine. It goes back on closing, or when a signal ends the JVM, newest first. */
public final class Loan implements Closeable {
    private static final Deque<Loan> OPEN = new ArrayDeque<>();
    private static boolean ending;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(Loan::closeAll));
    }

    private final Closeable giveBack;

    /** Takes something, and returns what gives it back. */
    interface Taking {
        Closeable take() throws IOException;
    }

    private Loan(Closeable giveBack) {
        this.giveBack = giveBack;
    }

    /** No signal comes between taking a thing and recording it. */
    static Loan of(Taking taking) throws IOException {
        synchronized (OPEN) {
            if (ending) {
                throw new InterruptedIOException("interrupted");
            }
            Loan loan = new Loan(taking.take());
            OPEN.push(loan);
            return loan;
        }
    }

    /** Whether a signal is ending the JVM, which makes whatever was running fail. */
    public static boolean areRecalled() {
        synchronized (OPEN) {
            return ending;
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (OPEN) {
            if (OPEN.remove(this)) {
                giveBack.close();
            }
        }
    }

    private static void closeAll() {
        synchronized (OPEN) {
            ending = true;
            for (Loan loan : List.copyOf(OPEN)) {
                try {
                    loan.close();
                } catch (IOException | UncheckedIOException e) {
                    System.err.println("ribway: " + e.getMessage());
                }
            }
        }
    }
}
