package io.ribway.fib.ip;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** An Ethernet address in the low 48 bits, first octet highest. */
public record MacAddress(long bits) {
    public static final int BYTES = 6;
    public static final MacAddress BROADCAST = new MacAddress(0xffff_ffff_ffffL);

    private static final HexFormat TEXT = HexFormat.ofDelimiter(":");

    public MacAddress {
        if (bits >>> 48 != 0) {
            throw new IllegalArgumentException("an Ethernet address has only 48 bits");
        }
    }

    /**
     * Reads six octets with colons between them.
     *
     * @throws IllegalArgumentException with a message fit for a user
     */
    public static MacAddress parse(String text) {
        if (!text.matches("\\p{XDigit}{2}(:\\p{XDigit}{2}){5}")) {
            throw new IllegalArgumentException("'" + text + "' is not an Ethernet address like 02:00:5e:00:53:01");
        }
        return read(ByteBuffer.wrap(TEXT.parseHex(text)), 0);
    }

    public static MacAddress read(ByteBuffer from, int offset) {
        long first = Short.toUnsignedLong(from.getShort(offset));
        return new MacAddress((first << Integer.SIZE) | Integer.toUnsignedLong(from.getInt(offset + Short.BYTES)));
    }

    public byte[] toBytes() {
        byte[] all = ByteBuffer.allocate(Long.BYTES).putLong(bits).array();
        return Arrays.copyOfRange(all, Long.BYTES - BYTES, Long.BYTES);
    }

    /** Whether one station can hold this address. */
    public boolean isUnicast() {
        return bits != 0 && (bits & (1L << 40)) == 0;
    }

    @Override
    public String toString() {
        return TEXT.formatHex(toBytes());
    }
}
