package io.ribway.control.rib;

import java.util.ArrayList;
import java.util.List;

/** How to take back the edits of the change under way, which all bear one time. */
final class Journal {
    private List<Runnable> undos = new ArrayList<>();
    private long nowMs;

    void begin(long timeMs) {
        nowMs = timeMs;
    }

    long nowMs() {
        return nowMs;
    }

    void record(Runnable undo) {
        undos.add(undo);
    }

    void undo() {
        undos.reversed().forEach(Runnable::run);
        forget();
    }

    void forget() {
        undos = new ArrayList<>();
    }
}
