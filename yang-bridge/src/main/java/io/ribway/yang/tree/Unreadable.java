package io.ribway.yang.tree;

/** Stands for a value that was refused, so that it is not reported a second time as missing. */
public record Unreadable(String text) {
    @Override
    public String toString() {
        return text;
    }
}
