package io.ribway.yang;

import io.ribway.control.text.Printable;
import java.util.StringJoiner;

/**
 * An error or a warning about a configuration. The path and the message can quote the file as it is, so print them
 * through {@link #describe}.
 *
 * @param line from 1, or 0 if the node is in no file
 * @param path an instance identifier, or empty if the problem is with the whole file
 */
public record Problem(int line, String path, String message) {
    /** One line {@code FILE:LINE: PATH: cause}, without the parts that are empty, and safe for a terminal. */
    public String describe(String fileName) {
        StringJoiner text = new StringJoiner(": ");
        if (!fileName.isEmpty()) {
            text.add(line == 0 ? fileName : fileName + ":" + line);
        } else if (line != 0) {
            text.add("line " + line);
        }
        if (!path.isEmpty()) {
            text.add(path);
        }
        return Printable.of(text.add(message).toString());
    }
}
