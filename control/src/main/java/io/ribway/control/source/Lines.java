package io.ribway.control.source;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits text into lines of words. Unlike {@link BufferedReader}, it does not gather a line of any length. */
final class Lines {
    static final int MAX_CHARS = 8192;

    private final Reader in;
    private final char[] buffer = new char[2 * MAX_CHARS];
    private int position;
    private int limit;
    private boolean afterReturn;
    private int number;

    Lines(Reader in) {
        this.in = in;
    }

    /** The number of the line last returned. */
    int number() {
        return number;
    }

    /** The words of the next line, up to a '#'; or null at the end. A line ends with LF, CRLF or CR. */
    @Nullable
    List<String> next() throws IOException {
        if (limit - position <= MAX_CHARS) {
            fill();
        }
        if (afterReturn && position < limit && buffer[position] == '\n') {
            position++;
        }
        if (position == limit) {
            return null;
        }
        number++;
        int end = position;
        while (end < limit && buffer[end] != '\n' && buffer[end] != '\r') {
            end++;
        }
        if (end - position >= MAX_CHARS) {
            throw new IOException("line " + number + ": longer than " + MAX_CHARS + " characters");
        }
        List<String> words = words(position, end);
        afterReturn = end < limit && buffer[end] == '\r';
        position = Math.min(end + 1, limit);
        return words;
    }

    private List<String> words(int from, int to) {
        List<String> words = new ArrayList<>();
        int start = from;
        for (int i = from; i <= to; i++) {
            boolean last = i == to || buffer[i] == '#';
            if (last || isBlank(buffer[i])) {
                if (i > start) {
                    words.add(new String(buffer, start, i - start));
                }
                start = last ? to : i + 1;
            }
            if (last) {
                break;
            }
        }
        return words;
    }

    /** Pasted text brings no-break spaces, and joined files bring byte-order marks. */
    private static boolean isBlank(char c) {
        return c == ' ' || c == '\t' || c == '\f' || (c > 0x7f && (Character.isSpaceChar(c) || c == 0xfeff));
    }

    private void fill() throws IOException {
        System.arraycopy(buffer, position, buffer, 0, limit - position);
        limit -= position;
        position = 0;
        while (limit < buffer.length) {
            int count = in.read(buffer, limit, buffer.length - limit);
            if (count < 0) {
                return;
            }
            limit += count;
        }
    }
}
