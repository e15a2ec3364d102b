package io.ribway.yang.write;

import io.ribway.control.text.Printable;

/** What is safe to send to a terminal. */
final class Terminal {
    private Terminal() {}

    /** Whether a character is shown rather than obeyed. */
    static boolean shows(int c) {
        if (c >= ' ' && c <= '~') {
            return true;
        }
        String text = Character.toString(c);
        return Printable.of(text).equals(text);
    }
}
