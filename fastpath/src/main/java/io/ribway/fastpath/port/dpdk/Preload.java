package io.ribway.fastpath.port.dpdk;

import io.ribway.fastpath.capture.CaptureReader;
import io.ribway.fastpath.capture.CapturedFrame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The frames that {@code net_pcap} keeps in buffers for as long as it replays its files with {@code infinite_rx=1}. */
record Preload(int frames, int longestFrame) {
    private static final String INPUT = "rx_pcap=";

    static Preload of(String devargs) throws IOException {
        List<String> arguments = List.of(devargs.split(",", -1));
        Preload total = new Preload(0, 0);
        for (String argument : arguments) {
            if (argument.startsWith(INPUT) && arguments.contains("infinite_rx=1")) {
                total = total.plus(Path.of(argument.substring(INPUT.length())));
            }
        }
        return total;
    }

    private Preload plus(Path file) throws IOException {
        int count = 0;
        int longest = longestFrame;
        try (CaptureReader reader = CaptureReader.open(file)) {
            for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
                count++;
                longest = Math.max(longest, frame.originalLength());
            }
        }
        // The driver would lose a burst of buffers on every poll.
        if (count == 0) {
            throw new IOException(file + " has no frame to repeat. For a port that only sends, leave out infinite_rx");
        }
        return new Preload(frames + count, longest);
    }
}
