package io.ribway.perf.table;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.util.random.RandomGenerator;

/** Arithmetic on the addresses of a prefix. */
public final class Addresses {
    private Addresses() {}

    public static IpAddress within(Prefix prefix, RandomGenerator random) {
        IpAddress first = prefix.first();
        IpAddress last = prefix.last();
        return new IpAddress(
                prefix.family(),
                first.high() | (random.nextLong() & last.high()),
                first.low() | (random.nextLong() & last.low()));
    }

    /** The first address past the prefix. */
    static IpAddress after(Prefix prefix) {
        IpAddress last = prefix.last();
        if (prefix.family() == Family.IPV4) {
            return IpAddress.ipv4(last.ipv4Bits() + 1);
        }
        return IpAddress.ipv6(last.high() + (last.low() == -1 ? 1 : 0), last.low() + 1);
    }
}
