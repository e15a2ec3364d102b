package io.ribway.control.source;

import io.ribway.control.config.BfdConfig;
import io.ribway.control.config.NextHop;
import io.ribway.control.config.NextHops;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads next hops as people write them: {@code via ADDRESS [dev NAME] [backup ADDRESS [dev NAME]]} and its like. */
public final class RouteLine {
    public static final String FORM = "PREFIX via ADDRESS [dev NAME] [backup ADDRESS]";

    private static final long BACKUP_PREFERENCE = NextHop.DEFAULT_PREFERENCE + 1;

    private static final Pattern BFD_TIMING = Pattern.compile("(\\d{1,5})[xX](\\d{1,3})");

    private final Family family;
    private final Deque<String> words;

    private RouteLine(Family family, List<String> words) {
        this.family = family;
        this.words = new ArrayDeque<>(words);
    }

    /**
     * Reads what follows the prefix. Further {@code via} clauses share the traffic; {@code dev NAME} alone puts the
     * prefix on that link; a special next hop stands alone. {@code bfd 50x3} may end a {@code via} or
     * {@code backup} clause.
     *
     * @throws IllegalArgumentException with a message fit for a user
     */
    public static NextHops parse(Family family, List<String> words) {
        if (words.isEmpty()) {
            throw new IllegalArgumentException("the next hop is missing: expected " + FORM);
        }
        for (NextHops.Special special : NextHops.Special.values()) {
            if (words.size() == 1 && special.name().equalsIgnoreCase(words.getFirst())) {
                return special;
            }
        }
        List<NextHop> hops = new RouteLine(family, words).hops();
        if (hops.size() > NextHops.Multiple.MAX_HOPS) {
            throw new IllegalArgumentException("a route has at most " + NextHops.Multiple.MAX_HOPS + " next hops");
        }
        return hops.size() == 1 ? new NextHops.Simple(hops.getFirst()) : new NextHops.Multiple(hops);
    }

    private List<NextHop> hops() {
        List<NextHop> hops = new ArrayList<>();
        while (!words.isEmpty()) {
            if (take("via")) {
                hops.add(gateway("via", NextHop.DEFAULT_PREFERENCE));
            } else if (!hops.isEmpty() && take("backup")) {
                hops.add(gateway("backup", BACKUP_PREFERENCE));
            } else if (hops.isEmpty() && take("dev")) {
                String link = value("dev");
                hops.add(
                        take("via")
                                ? hop(link, address("via"), NextHop.DEFAULT_PREFERENCE)
                                : NextHop.of(link, null, NextHop.DEFAULT_PREFERENCE));
            } else {
                throw new IllegalArgumentException("unexpected '" + words.getFirst() + "': expected " + FORM);
            }
        }
        return hops;
    }

    private NextHop gateway(String keyword, long preference) {
        IpAddress address = address(keyword);
        return hop(take("dev") ? value("dev") : null, address, preference);
    }

    private static BfdConfig bfd(String text) {
        Matcher timing = BFD_TIMING.matcher(text);
        int interval = timing.matches() ? Integer.parseInt(timing.group(1)) : 0;
        int multiplier = timing.matches() ? Integer.parseInt(timing.group(2)) : 0;
        if (interval < 1
                || interval > BfdConfig.MAX_INTERVAL_MS
                || multiplier < 1
                || multiplier > BfdConfig.MAX_MULTIPLIER) {
            throw new IllegalArgumentException(
                    "'bfd' takes 1 to 60000 milliseconds times 1 to 255, as in 50x3, not '" + text + "'");
        }
        return new BfdConfig(interval, multiplier);
    }

    private NextHop hop(@Nullable String link, IpAddress address, long preference) {
        if (link == null && family == Family.IPV6 && address.isLinkLocal()) {
            throw new IllegalArgumentException("the link-local next hop " + address + " needs 'dev NAME'");
        }
        return NextHop.of(link, address, preference).withBfd(take("bfd") ? bfd(value("bfd")) : null);
    }

    private IpAddress address(String keyword) {
        IpAddress address = IpAddress.parse(value(keyword));
        if (address.family() != family) {
            throw new IllegalArgumentException("the next hop " + address + " is not an " + family + " address");
        }
        if (!address.isUnicast()) {
            throw new IllegalArgumentException("the next hop " + address + " is not a unicast address");
        }
        return address;
    }

    private String value(String keyword) {
        if (words.isEmpty()) {
            throw new IllegalArgumentException("'" + keyword + "' lacks its value");
        }
        return words.removeFirst();
    }

    private boolean take(String keyword) {
        boolean found = keyword.equalsIgnoreCase(words.peekFirst());
        if (found) {
            words.removeFirst();
        }
        return found;
    }
}
