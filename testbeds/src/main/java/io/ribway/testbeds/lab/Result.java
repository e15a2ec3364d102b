package io.ribway.testbeds.lab;

/**
 * What a command did.
 *
 * @param output standard output and standard error together
 */
public record Result(String command, int status, String output) {
    public boolean succeeded() {
        return status == 0;
    }

    /** The output, or a {@link LabException} if the command failed. */
    public String orThrow() {
        if (!succeeded()) {
            throw new LabException(toString());
        }
        return output;
    }

    @Override
    public String toString() {
        return "$ " + command + "\n" + output + "[exit status " + status + "]";
    }
}
