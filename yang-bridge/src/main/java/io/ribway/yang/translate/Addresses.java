package io.ribway.yang.translate;

import io.ribway.control.config.InterfaceAddress;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.yang.schema.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The router's own addresses, which must not clash within a RIB. */
final class Addresses {
    /** RFC 3021: longer prefixes have no broadcast address. */
    private static final int LONGEST_WITH_BROADCAST = 30;

    private final Map<Claim, Owner> owners = new HashMap<>();

    /** An address or a subnet in a RIB. */
    private record Claim(String rib, Object what) {}

    private record Owner(String name, Cursor entry) {}

    static void requireUnicast(Cursor at, String leaf, IpAddress address) {
        if (!address.isUnicast()) {
            at.error(leaf, address + " is not a unicast address that a node on a link can have");
        }
    }

    /** The addresses of one family of an interface. */
    List<InterfaceAddress> translate(Cursor ip, String interfaceName, String rib) {
        List<InterfaceAddress> addresses = new ArrayList<>();
        for (Cursor entry : ip.entries("address")) {
            IpAddress address = entry.data().leaf("ip", IpAddress.class);
            Long length = entry.data().leaf("prefix-length", Long.class);
            if (address != null) {
                requireUnicast(entry, "ip", address);
            }
            if (address != null && length != null) {
                InterfaceAddress own = new InterfaceAddress(address, length.intValue());
                check(own, new Owner(interfaceName, entry), rib);
                addresses.add(own);
            }
        }
        return addresses;
    }

    private void check(InterfaceAddress own, Owner owner, String rib) {
        IpAddress address = own.address();
        Prefix subnet = own.subnet();
        if (address.family() == Family.IPV4
                && subnet.length() <= LONGEST_WITH_BROADCAST
                && address.equals(subnet.last())) {
            owner.entry().error("ip", address + " is the broadcast address of " + subnet);
        }
        if (!address.isLinkLocal() && claim(new Claim(rib, address), "address", owner)) {
            claim(new Claim(rib, subnet), "subnet", owner);
        }
    }

    private boolean claim(Claim claim, String kind, Owner owner) {
        Owner first = owners.putIfAbsent(claim, owner);
        if (first == null || first.name().equals(owner.name())) {
            return true;
        }
        // Both are named, since either may be the one that a merged file brings.
        String message = "the %s %s is also on %s, in the same RIB";
        first.entry().error(message.formatted(kind, claim.what(), Spelling.quote(owner.name())));
        owner.entry().error(message.formatted(kind, claim.what(), Spelling.quote(first.name())));
        return false;
    }
}
