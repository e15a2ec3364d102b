package io.ribway.cli.replay;

import io.ribway.fastpath.capture.CaptureReader;
import io.ribway.fastpath.capture.CapturedFrame;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The frames of several capture files, merged by time. Each file keeps its own order. */
final class Arrivals implements Closeable {
    record Source(String port, Path file) {
        static Source parse(String text) {
            int equals = text.indexOf('=');
            if (equals <= 0 || equals == text.length() - 1) {
                throw new IllegalArgumentException("--in takes NAME=FILE, not '" + text + "'");
            }
            return new Source(text.substring(0, equals), Path.of(text.substring(equals + 1)));
        }
    }

    record Arrival(String port, CapturedFrame frame, int source) {}

    private final List<CaptureReader> readers = new ArrayList<>();
    private final PriorityQueue<Arrival> heads = new PriorityQueue<>(
            Comparator.<Arrival>comparingLong(each -> each.frame().timeNs()).thenComparingInt(Arrival::source));
    private @Nullable Arrival taken;

    Arrivals(List<Source> sources) throws IOException {
        try {
            for (Source source : sources) {
                readers.add(CaptureReader.open(source.file()));
                advance(source.port(), readers.size() - 1);
            }
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** When the first frame arrives. Ask before taking one. */
    long startNs() {
        return heads.isEmpty() ? 0 : heads.element().frame().timeNs();
    }

    @Nullable
    Arrival next() throws IOException {
        // Reading on only now means that a damaged file gives every frame before the damage.
        if (taken != null) {
            advance(taken.port(), taken.source());
        }
        taken = heads.poll();
        return taken;
    }

    @Override
    public void close() throws IOException {
        for (CaptureReader reader : readers) {
            reader.close();
        }
    }

    private void advance(String port, int source) throws IOException {
        CapturedFrame frame = readers.get(source).next();
        if (frame != null) {
            heads.add(new Arrival(port, frame, source));
        }
    }
}
