package io.ribway.yang;

import io.ribway.control.config.ChangeRefusedException;
import io.ribway.control.config.ConfigChange;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.text.Printable;
import io.ribway.yang.store.History;
import io.ribway.yang.store.Version;
import io.ribway.yang.tree.Difference;
import io.ribway.yang.tree.Edit;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Supplier;

/**
 * The running configuration and the commits before it, kept in a directory. Any thread may call it; commits are made
 * one at a time, and reading the running configuration waits for none of them.
 */
public final class Datastore implements Closeable {
    /** How many steps a rollback can go back. */
    public static final int MAX_ROLLBACK = 20;

    private static final int MAX_COMMENT_LENGTH = 200;

    private final History history;
    private volatile Configuration running;

    private Datastore(History history, Configuration running) {
        this.history = history;
        this.running = running;
    }

    /**
     * Opens a directory, and creates it if it is missing.
     *
     * @throws IOException also if the commits are damaged, are in a newer format, or another process has them open
     */
    public static Datastore open(Schema schema, Path directory) throws IOException {
        History history = History.open(schema.modules(), directory, MAX_ROLLBACK + 1);
        try {
            Configuration empty = Configuration.empty(schema);
            List<Version> versions = history.versions();
            return new Datastore(
                    history,
                    versions.isEmpty()
                            ? empty
                            : empty.replace(versions.getFirst().root()).result());
        } catch (InvalidConfigException e) {
            history.close();
            throw new IOException("the configuration stored in " + directory + " is not valid:\n" + e.getMessage(), e);
        }
    }

    /** The last commit, or the empty configuration if there is none. */
    public Configuration running() {
        return running;
    }

    public synchronized boolean hasCommits() {
        return !history.versions().isEmpty();
    }

    /** The commits that are kept, the newest first: the one at index n is where n steps of rollback lead. */
    public synchronized List<Commit> history() {
        return history.versions().stream()
                .map(Version::header)
                .map(header -> new Commit(header.number(), header.time(), header.comment()))
                .toList();
    }

    /** Proposes the configuration of {@code steps} commits ago. Committing that adds a commit like any other. */
    public synchronized Proposal rollback(int steps) throws InvalidConfigException {
        int earlier = history.versions().size() - 1;
        if (earlier < 1) {
            throw new InvalidConfigException("", "there is no earlier commit to go back to");
        }
        if (steps < 1 || steps > earlier) {
            throw new InvalidConfigException("", "a rollback can go back 1 to " + earlier + " commits, not " + steps);
        }
        return running.replace(history.versions().get(steps).root());
    }

    /**
     * Applies a change and stores it, or does neither. A proposal that changes nothing leaves no commit.
     *
     * @throws ChangeRefusedException if the router refuses, or the proposal was not made from {@link #running}
     * @throws IOException if the commit cannot be stored
     */
    public synchronized void commit(Proposal proposal, String comment, Applier applier)
            throws ChangeRefusedException, IOException {
        if (!proposal.base().root().equals(running.root())) {
            throw new ChangeRefusedException("the configuration has changed since this change was prepared: try again");
        }
        if (!proposal.isEmpty()) {
            applier.apply(proposal.change());
            store(proposal.result(), proposal.edits(), comment, applier, proposal::inverse);
        }
    }

    /** Gives the proposal's result to a router that is still empty, and stores it unless it is the last commit. */
    public synchronized void start(Proposal proposal, String comment, Applier applier)
            throws ChangeRefusedException, IOException {
        Configuration result = proposal.result();
        applier.apply(proposal.base().root().isEmpty() ? proposal.change() : result.asChange());
        List<Edit> edits = Difference.between(running.root(), result.root());
        if (!edits.isEmpty() || !hasCommits()) {
            store(result, edits, comment, applier, () -> new ConfigChange(RouterConfig.EMPTY, List.of()));
        }
    }

    private void store(
            Configuration result, List<Edit> edits, String comment, Applier applier, Supplier<ConfigChange> inverse)
            throws IOException {
        String line = Printable.of(comment.substring(0, Math.min(comment.length(), MAX_COMMENT_LENGTH)));
        try {
            history.add(result.root(), edits, Instant.now().truncatedTo(ChronoUnit.MILLIS), line);
        } catch (IOException | OutOfMemoryError failure) {
            // A large commit is encoded in one array, which a tight heap can refuse.
            String cause = "cannot store the commit: " + failure.getMessage();
            try {
                applier.apply(inverse.get());
            } catch (ChangeRefusedException refusal) {
                throw new IOException(
                        cause + "; and the router cannot take the change back: " + refusal.getMessage()
                                + "; restart it to return to the last commit",
                        failure);
            }
            throw new IOException(cause + "; the change was taken back", failure);
        }
        running = result;
    }

    @Override
    public synchronized void close() throws IOException {
        history.close();
    }
}
