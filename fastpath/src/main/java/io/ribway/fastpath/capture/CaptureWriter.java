package io.ribway.fastpath.capture;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Writes Ethernet frames as classic pcap with times in microseconds, which every tool reads. */
public final class CaptureWriter implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final short MINOR_VERSION = 4;
    private static final long NS_PER_SECOND = 1_000_000_000;

    private final Path file;
    private final OutputStream output;
    private final ByteBuffer header =
            ByteBuffer.allocate(Pcap.FILE_HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);

    private CaptureWriter(Path file) throws IOException {
        this.file = file;
        output = new BufferedOutputStream(new FileOutputStream(file.toFile()), BUFFER_BYTES);
        header.putInt(Pcap.MICROSECOND_MAGIC);
        header.putShort(Pcap.MAJOR_VERSION);
        header.putShort(MINOR_VERSION);
        header.putLong(0);
        header.putInt(CaptureFormat.MAX_FRAME_BYTES);
        header.putInt(CaptureFormat.ETHERNET);
        output.write(header.array());
    }

    /** Creates the file, or empties it. */
    public static CaptureWriter create(Path file) throws IOException {
        return new CaptureWriter(file);
    }

    public void write(long timeNs, byte[] frame) throws IOException {
        if (frame.length > CaptureFormat.MAX_FRAME_BYTES) {
            throw new IOException(file + ": a frame of " + frame.length + " bytes is too large for pcap");
        }
        header.clear();
        header.putInt((int) Math.floorDiv(timeNs, NS_PER_SECOND));
        header.putInt((int) TimeUnit.NANOSECONDS.toMicros(Math.floorMod(timeNs, NS_PER_SECOND)));
        header.putInt(frame.length);
        header.putInt(frame.length);
        try {
            output.write(header.array(), 0, Pcap.RECORD_HEADER_BYTES);
            output.write(frame);
        } catch (IOException e) {
            throw named(e);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            output.close();
        } catch (IOException e) {
            throw named(e);
        }
    }

    private IOException named(IOException failure) {
        return new IOException(file + ": " + failure.getMessage(), failure);
    }
}
