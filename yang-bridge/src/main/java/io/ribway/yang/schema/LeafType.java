package io.ribway.yang.schema;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.ip.Prefix;
import java.math.BigInteger;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The values that a leaf can have.
 *
 * @param ranges of a number, or of the length of a text; empty for any
 * @param names of an enumeration, or the identities as {@code module:name}
 */
public record LeafType(Form form, List<Range> ranges, List<Rule> patterns, List<String> names) {
    private static final Pattern INTEGER = Pattern.compile("[+-]?[0-9]+");
    private static final int MAX_LISTED_NAMES = 10;

    /** How a value is written, and the Java class that holds it in canonical form. */
    public enum Form {
        /** A {@link Long} of up to 32 bits. */
        NUMBER,
        /** A {@link Long} of 64 bits, which JSON writes as a string (RFC 7951 section 6.1). */
        WIDE_NUMBER,
        BOOLEAN,
        /** {@link Boolean#TRUE}. */
        EMPTY,
        ENUMERATION,
        /** A string {@code module:name}. */
        IDENTITY,
        TEXT,
        /** An {@link IpAddress} or a {@link ZonedAddress}. */
        IPV4_ADDRESS,
        IPV6_ADDRESS,
        IPV4_PREFIX,
        IPV6_PREFIX,
        MAC_ADDRESS
    }

    /** Both ends belong to it. */
    public record Range(long min, long max) {
        @Override
        public String toString() {
            return min + " to " + max;
        }
    }

    /** A pattern that a text must match, and what to say if it does not. */
    public record Rule(Pattern pattern, String message) {}

    /**
     * The canonical value of a text.
     *
     * @throws IllegalArgumentException with a message fit for a user
     */
    public Object parse(String text) {
        Object value = switch (form) {
            case NUMBER, WIDE_NUMBER -> number(text.trim());
            case BOOLEAN -> bool(text);
            case EMPTY -> empty(text);
            case ENUMERATION, IDENTITY -> named(text);
            case TEXT -> text(text);
            case IPV4_ADDRESS -> address(text, Family.IPV4);
            case IPV6_ADDRESS -> address(text, Family.IPV6);
            case IPV4_PREFIX -> prefix(text, Family.IPV4);
            case IPV6_PREFIX -> prefix(text, Family.IPV6);
            case MAC_ADDRESS -> MacAddress.parse(Spelling.shorten(text));
        };
        // The patterns come second: the parsers explain more, and stop texts that would overflow a matcher's stack.
        for (Rule rule : patterns) {
            if (!rule.pattern().matcher(text).matches()) {
                throw new IllegalArgumentException(Spelling.quote(text) + " is not valid: " + rule.message());
            }
        }
        return value;
    }

    private Long number(String text) {
        if (!INTEGER.matcher(text).matches()) {
            throw new IllegalArgumentException(Spelling.quote(text) + " is not a whole number");
        }
        BigInteger value = new BigInteger(text);
        if (value.bitLength() >= Long.SIZE || !inRange(value.longValue())) {
            throw new IllegalArgumentException(Spelling.shorten(text) + " is outside the range " + rangeText());
        }
        return value.longValue();
    }

    private static Boolean bool(String text) {
        if (!text.equals("true") && !text.equals("false")) {
            throw new IllegalArgumentException(Spelling.quote(text) + " is neither true nor false");
        }
        return text.equals("true");
    }

    private static Boolean empty(String text) {
        if (!text.isEmpty()) {
            throw new IllegalArgumentException("this leaf takes no value, but has " + Spelling.quote(text));
        }
        return true;
    }

    private String named(String text) {
        int known = names.indexOf(text);
        if (known >= 0) {
            return names.get(known);
        }
        List<String> near = Spelling.nearest(text, names, name -> name);
        String message = Spelling.quote(text) + " is not a value of this leaf";
        if (!near.isEmpty()) {
            message += "; did you mean '" + String.join("' or '", near) + "'?";
        } else if (names.size() <= MAX_LISTED_NAMES) {
            message += "; those are " + String.join(", ", names);
        }
        throw new IllegalArgumentException(message);
    }

    private String text(String text) {
        int length = 0;
        for (int i = 0; i < text.length(); length++) {
            int c = text.codePointAt(i);
            if (!isYangCharacter(c)) {
                throw new IllegalArgumentException("a YANG string cannot hold the character U+%04X".formatted(c));
            }
            i += Character.charCount(c);
        }
        if (!inRange(length)) {
            throw new IllegalArgumentException("the text has " + length + " characters, but needs " + rangeText());
        }
        return text;
    }

    /** RFC 7950 section 9.4. */
    private static boolean isYangCharacter(int c) {
        if (c < ' ') {
            return c == '\t' || c == '\n' || c == '\r';
        }
        boolean nonCharacter = (c >= 0xfdd0 && c <= 0xfdef) || (c & 0xfffe) == 0xfffe;
        return !nonCharacter && Character.getType(c) != Character.SURROGATE;
    }

    private static Object address(String text, Family family) {
        if (text.indexOf('/') >= 0) {
            throw new IllegalArgumentException(Spelling.quote(text) + " is a prefix, but an address belongs here");
        }
        int percent = text.indexOf('%');
        IpAddress address = IpAddress.parse(Spelling.shorten(percent < 0 ? text : text.substring(0, percent)));
        if (address.family() != family) {
            throw new IllegalArgumentException(Spelling.quote(text) + " is not an " + family + " address");
        }
        return percent < 0 ? address : new ZonedAddress(address, text.substring(percent + 1));
    }

    private static Prefix prefix(String text, Family family) {
        Prefix prefix = Prefix.parse(Spelling.shorten(text));
        if (prefix.family() != family) {
            throw new IllegalArgumentException(Spelling.quote(text) + " is not an " + family + " prefix");
        }
        return prefix;
    }

    private boolean inRange(long value) {
        for (Range range : ranges) {
            if (value >= range.min() && value <= range.max()) {
                return true;
            }
        }
        return ranges.isEmpty();
    }

    private String rangeText() {
        return ranges.stream().map(Range::toString).collect(Collectors.joining(" or "));
    }
}
