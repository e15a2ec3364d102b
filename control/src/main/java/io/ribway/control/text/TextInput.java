package io.ribway.control.text;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Reads a text file as people save it: compressed with gzip or not, in UTF-8, UTF-16 or UTF-32, with or without a
 * byte-order mark. Bytes that are none of those are an error, since a legacy code page cannot be told from another.
 */
public final class TextInput extends Reader {
    private static final int BUFFER = 1 << 16;
    private static final char BYTE_ORDER_MARK = 0xfeff;

    private final InputStream in;
    private final CharsetDecoder decoder;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
    private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
    private boolean atStart = true;
    private boolean atEnd;
    private int line = 1;

    private TextInput(InputStream in, Charset charset) {
        this.in = in;
        this.decoder = charset.newDecoder();
    }

    /** The text of {@code in}, without a byte-order mark. Closing the reader closes the stream. */
    public static Reader open(InputStream in) throws IOException {
        InputStream plain = new BufferedInputStream(in, BUFFER);
        if (peek(plain) >>> 16 == 0x1f8b) {
            plain = new BufferedInputStream(gunzip(plain), BUFFER);
        }
        return new TextInput(plain, charsetOf(peek(plain)));
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        while (length > 0 && !chars.hasRemaining()) {
            if (!decodeMore()) {
                return -1;
            }
        }
        int count = Math.min(length, chars.remaining());
        chars.get(into, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private boolean decodeMore() throws IOException {
        if (atEnd) {
            return false;
        }
        bytes.compact();
        int count = readBytes();
        atEnd = count < 0;
        bytes.position(bytes.position() + Math.max(count, 0)).flip();
        CoderResult result = decoder.decode(bytes, chars.clear(), atEnd);
        chars.flip();
        for (int i = 0; i < chars.limit(); i++) {
            line += chars.get(i) == '\n' ? 1 : 0;
        }
        if (result.isError()) {
            throw undecodable();
        }
        if (atStart && chars.hasRemaining()) {
            atStart = false;
            chars.position(chars.get(0) == BYTE_ORDER_MARK ? 1 : 0);
        }
        return true;
    }

    private int readBytes() throws IOException {
        try {
            return in.read(bytes.array(), bytes.position(), bytes.remaining());
        } catch (EOFException | ZipException e) {
            throw damaged(e);
        }
    }

    private IOException undecodable() {
        if (!decoder.charset().equals(StandardCharsets.UTF_8)) {
            return new IOException("line " + line + ": the text is not valid " + decoder.charset());
        }
        return new IOException(String.format(
                "line %d: byte 0x%02x is not UTF-8. The file seems to be in a legacy code page such as Windows-1252:"
                        + " save it as UTF-8",
                line, bytes.get(bytes.position())));
    }

    private static InputStream gunzip(InputStream in) throws IOException {
        try {
            return new GZIPInputStream(in, BUFFER);
        } catch (EOFException | ZipException e) {
            throw damaged(e);
        }
    }

    private static IOException damaged(IOException cause) {
        return new IOException("the gzip data is damaged or cut short", cause);
    }

    /** The first four bytes, padded with spaces. */
    private static int peek(InputStream in) throws IOException {
        byte[] first = {' ', ' ', ' ', ' '};
        in.mark(first.length);
        try {
            in.readNBytes(first, 0, first.length);
        } catch (EOFException | ZipException e) {
            throw damaged(e);
        }
        in.reset();
        return ByteBuffer.wrap(first).getInt();
    }

    /** Without a mark, the zero bytes of the first character tell: every file of ours starts with ASCII. */
    private static Charset charsetOf(int first) {
        if (first == 0xfffe0000 || (first & 0x00ffffff) == 0) {
            return StandardCharsets.UTF_32LE;
        }
        if (first >>> 16 == 0) {
            return StandardCharsets.UTF_32BE;
        }
        if (first >>> 16 == 0xfffe || (first & 0x00ff0000) == 0) {
            return StandardCharsets.UTF_16LE;
        }
        if (first >>> 16 == 0xfeff || first >>> 24 == 0) {
            return StandardCharsets.UTF_16BE;
        }
        return StandardCharsets.UTF_8;
    }
}
