package io.ribway.fastpath.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The classic format (draft-ietf-opsawg-pcap): a file header, then a record for each frame. */
final class Pcap extends CaptureFormat {
    static final int MICROSECOND_MAGIC = 0xa1b2c3d4;
    static final int FILE_HEADER_BYTES = 24;
    static final int RECORD_HEADER_BYTES = 16;
    static final short MAJOR_VERSION = 2;

    private static final int NANOSECOND_MAGIC = 0xa1b23c4d;
    private static final int FCS_PRESENT = 1 << 26;
    private static final int FCS_WORDS_SHIFT = 28;

    private final ByteOrder order;
    private final long tickNs;
    private final int fcsBytes;

    Pcap(InputStream input) throws IOException {
        super(input);
        ByteBuffer header = read(FILE_HEADER_BYTES, ByteOrder.BIG_ENDIAN);
        order = isMagic(header.getInt(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        header.order(order);
        tickNs = header.getInt(0) == NANOSECOND_MAGIC ? 1 : 1000;
        if (header.getShort(4) != MAJOR_VERSION) {
            throw new IOException("pcap version " + header.getShort(4) + " is not supported");
        }
        int link = header.getInt(20);
        requireEthernet(link & 0xffff);
        fcsBytes = (link & FCS_PRESENT) == 0 ? 0 : 2 * (link >>> FCS_WORDS_SHIFT);
    }

    static boolean startsWith(int firstWord) {
        return isMagic(firstWord) || isMagic(Integer.reverseBytes(firstWord));
    }

    @Override
    @Nullable
    CapturedFrame next() throws IOException {
        ByteBuffer header = readOrEnd(RECORD_HEADER_BYTES, order);
        if (header == null) {
            return null;
        }
        long seconds = Integer.toUnsignedLong(header.getInt());
        long ticks = Integer.toUnsignedLong(header.getInt());
        int captured = checkedLength(header.getInt());
        int original = header.getInt();
        return frame(
                TimeUnit.SECONDS.toNanos(seconds) + ticks * tickNs,
                read(captured, order),
                captured,
                original,
                fcsBytes);
    }

    private static boolean isMagic(int word) {
        return word == MICROSECOND_MAGIC || word == NANOSECOND_MAGIC;
    }
}
