package io.ribway.fastpath.capture;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Reads the frames of one file format from a stream. A failure's message is the cause alone. */
abstract sealed class CaptureFormat permits Pcap, Pcapng {
    static final int ETHERNET = 1;

    /** libpcap's limit too. */
    static final int MAX_FRAME_BYTES = 262_144;

    private final InputStream input;

    CaptureFormat(InputStream input) {
        this.input = input;
    }

    /** The next frame, or null at the end of the file. */
    abstract @Nullable CapturedFrame next() throws IOException;

    /** Reads a record's fixed part, or returns null if the file ends just before it. */
    final @Nullable ByteBuffer readOrEnd(int length, ByteOrder order) throws IOException {
        byte[] bytes = input.readNBytes(length);
        if (bytes.length == length) {
            return ByteBuffer.wrap(bytes).order(order);
        }
        if (bytes.length == 0) {
            return null;
        }
        throw new EOFException();
    }

    final ByteBuffer read(int length, ByteOrder order) throws IOException {
        ByteBuffer bytes = readOrEnd(length, order);
        if (bytes == null) {
            throw new EOFException();
        }
        return bytes;
    }

    static void requireEthernet(int linkType) throws IOException {
        if (linkType == ETHERNET) {
            return;
        }
        String known = switch (linkType) {
            case 0, 108 -> " (BSD loopback)";
            case 101, 228, 229 -> " (raw IP)";
            case 105, 127 -> " (802.11)";
            case 113, 276 -> " (Linux cooked, as from 'tcpdump -i any')";
            default -> "";
        };
        throw new IOException("the link type is " + linkType + known + ", not Ethernet");
    }

    static int checkedLength(int length) throws IOException {
        if (length < 0 || length > MAX_FRAME_BYTES) {
            throw corrupt("a frame of " + Integer.toUnsignedString(length) + " bytes");
        }
        return length;
    }

    /** Takes a frame from {@code data}, less whatever the capture kept of its check sequence. */
    static CapturedFrame frame(long timeNs, ByteBuffer data, int captured, int original, int fcsBytes) {
        int length = Math.max(0, Math.max(original, captured) - fcsBytes);
        byte[] bytes = new byte[Math.min(captured, length)];
        data.get(bytes);
        return new CapturedFrame(timeNs, bytes, length);
    }

    static IOException corrupt(String finding) {
        return new IOException("the file is corrupt: " + finding);
    }
}
