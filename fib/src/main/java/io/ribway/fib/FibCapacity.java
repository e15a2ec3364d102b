package io.ribway.fib;

import io.ribway.fib.ip.Family;
import io.ribway.fib.table.TableCapacity;

/**
 * How much a FIB can hold. Memory that is not used is not touched, so room costs only address space.
 *
 * @param tables how many separate tables each family has
 * @param ipv4Prefixes in all IPv4 tables together
 * @param ipv6Prefixes in all IPv6 tables together
 */
public record FibCapacity(int tables, int ipv4Prefixes, int ipv6Prefixes, int groups, int adjacencies) {
    public static final FibCapacity DEFAULT = new FibCapacity(64, 1 << 22, 1 << 20, 1 << 18, 1 << 19);

    public int prefixes(Family family) {
        return family == Family.IPV4 ? ipv4Prefixes : ipv6Prefixes;
    }

    TableCapacity of(Family family) {
        return new TableCapacity(tables, prefixes(family));
    }
}
