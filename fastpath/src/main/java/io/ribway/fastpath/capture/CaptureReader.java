package io.ribway.fastpath.capture;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Streams the Ethernet frames of a pcap or pcapng file, plain or gzip. It never seeks, so the file may be a pipe. Every
 * failure names the file, the cause and, past the file's header, the frame, counted from 1.
 */
public final class CaptureReader implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int GZIP_MAGIC = 0x1f8b;

    private final Path file;
    private final InputStream input;
    private final CaptureFormat format;
    private long frames;

    private CaptureReader(Path file, InputStream input) throws IOException {
        this.file = file;
        this.input = input;
        int firstWord = peek(input);
        if (firstWord == Pcapng.SECTION_HEADER) {
            format = new Pcapng(input);
        } else if (Pcap.startsWith(firstWord)) {
            format = new Pcap(input);
        } else {
            throw new IOException("not a pcap or pcapng file");
        }
    }

    public static CaptureReader open(Path file) throws IOException {
        InputStream input = new BufferedInputStream(new FileInputStream(file.toFile()), BUFFER_BYTES);
        try {
            if (peek(input) >>> Short.SIZE == GZIP_MAGIC) {
                input = new BufferedInputStream(new GZIPInputStream(input, BUFFER_BYTES), BUFFER_BYTES);
            }
            return new CaptureReader(file, input);
        } catch (IOException e) {
            input.close();
            throw new IOException(file + ": " + cause(e), e);
        }
    }

    /** The next frame, or null at the end of the file. */
    public @Nullable CapturedFrame next() throws IOException {
        try {
            CapturedFrame frame = format.next();
            frames++;
            return frame;
        } catch (IOException e) {
            throw new IOException(file + ": frame " + (frames + 1) + ": " + cause(e), e);
        }
    }

    @Override
    public void close() throws IOException {
        input.close();
    }

    private static int peek(InputStream input) throws IOException {
        input.mark(Integer.BYTES);
        byte[] start = input.readNBytes(Integer.BYTES);
        input.reset();
        if (start.length == 0) {
            throw new IOException("the file is empty");
        }
        return ByteBuffer.wrap(Arrays.copyOf(start, Integer.BYTES)).getInt();
    }

    private static String cause(IOException failure) {
        return switch (failure) {
            case EOFException _ -> "the file is truncated";
            case ZipException _ -> "the gzip data is corrupt: " + failure.getMessage();
            default -> String.valueOf(failure.getMessage());
        };
    }
}
