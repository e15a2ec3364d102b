package io.ribway.yang;

import java.util.List;
import java.util.stream.Collectors;

/** A configuration is refused. */
public final class InvalidConfigException extends Exception {
    private static final long serialVersionUID = 1;

    private final transient List<Problem> problems;

    InvalidConfigException(List<Problem> problems) {
        super(problems.stream().map(problem -> problem.describe("")).collect(Collectors.joining("\n")));
        this.problems = List.copyOf(problems);
    }

    InvalidConfigException(String path, String message) {
        this(List.of(new Problem(0, path, message)));
    }

    /** Everything that is wrong, in the order of the lines. */
    public List<Problem> problems() {
        return problems;
    }
}
