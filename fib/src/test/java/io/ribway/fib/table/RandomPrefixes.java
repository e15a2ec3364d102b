package io.ribway.fib.table;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Prefixes that gather around a few addresses, so that they nest, touch and share nodes at every depth. */
final class RandomPrefixes {
    private final Family family;
    private final RandomGenerator random;
    private final List<IpAddress> centres;

    RandomPrefixes(Family family, RandomGenerator random) {
        this.family = family;
        this.random = random;
        this.centres = List.of(address(family, 0, 0), address(family, -1, -1), anywhere(family, random));
    }

    /** A prefix of {@code minLength} bits or more, which differs from a centre in its last few bits at most. */
    Prefix next(int minLength) {
        int length = random.nextInt(minLength, family.bits() + 1);
        IpAddress centre = centres.get(random.nextInt(centres.size()));
        Prefix around = Prefix.of(centre, Math.max(0, length - random.nextInt(11)));
        return Prefix.of(inside(around), length);
    }

    /** The first and last address of a prefix, those just outside it, and one within. */
    List<IpAddress> probes(Prefix prefix) {
        return Stream.of(prefix.first(), prefix.last(), before(prefix.first()), after(prefix.last()), inside(prefix))
                .toList();
    }

    static IpAddress anywhere(Family family, RandomGenerator random) {
        return address(family, random.nextLong(), random.nextLong());
    }

    private IpAddress inside(Prefix prefix) {
        IpAddress last = prefix.last();
        return address(
                family,
                prefix.high() | (last.high() & random.nextLong()),
                prefix.low() | (last.low() & random.nextLong()));
    }

    private IpAddress before(IpAddress address) {
        return address(family, address.high() - (address.low() == 0 ? 1 : 0), address.low() - 1);
    }

    private IpAddress after(IpAddress address) {
        if (family == Family.IPV4) {
            return IpAddress.ipv4(address.ipv4Bits() + 1);
        }
        return address(family, address.high() + (address.low() == -1 ? 1 : 0), address.low() + 1);
    }

    private static IpAddress address(Family family, long high, long low) {
        return new Prefix(family, high, low, family.bits()).first();
    }
}
