package io.ribway.fib.ip;

import java.nio.ByteBuffer;
import java.util.StringJoiner;

/** The text forms of addresses. Stricter than the JDK, which takes {@code 10.1} and turns mapped IPv6 into IPv4. */
final class AddressText {
    private static final int GROUPS = 8;

    private AddressText() {}

    static IpAddress parse(String text) {
        return text.indexOf(':') < 0 ? IpAddress.ipv4(parseIpv4(text, 0)) : parseIpv6(text);
    }

    static String format(IpAddress address) {
        if (address.family() == Family.IPV6) {
            return formatIpv6(address);
        }
        int bits = address.ipv4Bits();
        return (bits >>> 24) + "." + ((bits >>> 16) & 0xff) + "." + ((bits >>> 8) & 0xff) + "." + (bits & 0xff);
    }

    private static int parseIpv4(String text, int from) {
        int bits = 0;
        int start = from;
        for (int octet = 0; octet < 4; octet++) {
            int end = octet < 3 ? text.indexOf('.', start) : text.length();
            int value = number(text, start, end, 10, 3);
            if (value > 255) {
                throw invalid(text, value + " is more than 255");
            }
            if (end - start > 1 && text.charAt(start) == '0') {
                throw invalid(text, "a leading zero could mean octal");
            }
            bits = (bits << 8) | value;
            start = end + 1;
        }
        return bits;
    }

    private static IpAddress parseIpv6(String text) {
        ByteBuffer bytes = ByteBuffer.allocate(16);
        int gap = text.indexOf("::");
        if (gap < 0) {
            parseGroups(text, 0, text.length(), bytes);
            if (bytes.hasRemaining()) {
                throw invalid(text, "it has fewer than 8 groups and no '::'");
            }
        } else {
            ByteBuffer tail = ByteBuffer.allocate(16);
            parseGroups(text, 0, gap, bytes);
            parseGroups(text, gap + 2, text.length(), tail);
            if (tail.position() >= bytes.remaining()) {
                throw invalid(text, "it has too many groups");
            }
            bytes.put(bytes.capacity() - tail.position(), tail, 0, tail.position());
        }
        return IpAddress.read(Family.IPV6, bytes, 0);
    }

    private static void parseGroups(String text, int from, int to, ByteBuffer into) {
        int start = from;
        while (from < to && start <= to) {
            int colon = text.indexOf(':', start, to);
            int end = colon < 0 ? to : colon;
            boolean dotted = end == text.length() && text.indexOf('.', start) >= 0;
            if (into.remaining() < (dotted ? Integer.BYTES : Short.BYTES)) {
                throw invalid(text, "it has too many groups");
            }
            if (dotted) {
                into.putInt(parseIpv4(text, start));
            } else {
                into.putShort((short) number(text, start, end, 16, 4));
            }
            start = end + 1;
        }
    }

    private static int number(String text, int from, int to, int radix, int maxDigits) {
        if (to <= from || to - from > maxDigits) {
            throw invalid(text);
        }
        int value = 0;
        for (int i = from; i < to; i++) {
            char c = text.charAt(i);
            int digit = c < 0x80 ? Character.digit(c, radix) : -1;
            if (digit < 0) {
                throw invalid(text);
            }
            value = value * radix + digit;
        }
        return value;
    }

    private static String formatIpv6(IpAddress address) {
        int gapStart = -1;
        int gapLength = 1;
        int zeros = 0;
        for (int i = 0; i < GROUPS; i++) {
            zeros = group(address, i) == 0 ? zeros + 1 : 0;
            if (zeros > gapLength) {
                gapLength = zeros;
                gapStart = i + 1 - zeros;
            }
        }
        if (gapStart < 0) {
            return groups(address, 0, GROUPS);
        }
        return groups(address, 0, gapStart) + "::" + groups(address, gapStart + gapLength, GROUPS);
    }

    private static String groups(IpAddress address, int from, int to) {
        StringJoiner text = new StringJoiner(":");
        for (int i = from; i < to; i++) {
            text.add(Integer.toHexString(group(address, i)));
        }
        return text.toString();
    }

    private static int group(IpAddress address, int index) {
        long half = index < 4 ? address.high() : address.low();
        return (int) (half >>> (48 - 16 * (index % 4))) & 0xffff;
    }

    private static IllegalArgumentException invalid(String text) {
        return new IllegalArgumentException("'" + text + "' is not an IP address");
    }

    private static IllegalArgumentException invalid(String text, String why) {
        return new IllegalArgumentException("'" + text + "' is not an IP address: " + why);
    }
}
