package io.ribway.fastpath.capture;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;

/**
 * An Ethernet frame from a capture file, without its frame check sequence.
 *
 * @param timeNs since the epoch, or 0 if the file does not say
 * @param originalLength the length on the wire: more than {@code bytes} holds if the capture cut the frame short
 */
@SuppressWarnings("ArrayRecordComponent")
public record CapturedFrame(long timeNs, byte[] bytes, int originalLength) {
    @Override
    public boolean equals(Object other) {
        return other instanceof CapturedFrame frame
                && timeNs == frame.timeNs
                && originalLength == frame.originalLength
                && Arrays.equals(bytes, frame.bytes);
    }

    @Override
    public int hashCode() {
        return Objects.hash(timeNs, Arrays.hashCode(bytes), originalLength);
    }

    @Override
    public String toString() {
        return "%d ns, %d bytes: %s"
                .formatted(timeNs, originalLength, HexFormat.of().formatHex(bytes));
    }
}
