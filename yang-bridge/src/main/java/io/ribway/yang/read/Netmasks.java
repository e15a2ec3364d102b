package io.ribway.yang.read;

import io.ribway.fib.ip.IpAddress;
import io.ribway.yang.schema.SchemaNode;
import io.ribway.yang.tree.Branch;

/** A netmask is only another spelling of a prefix length: its type allows none that is not contiguous. */
final class Netmasks {
    private Netmasks() {}

    static Branch toPrefixLength(Branch entry) {
        if (!entry.schema().name().equals("address")) {
            return entry;
        }
        SchemaNode netmask = entry.schema().find("ietf-ip", "netmask");
        if (netmask != null && entry.get(netmask) instanceof IpAddress mask) {
            return entry.with(netmask, null).with("prefix-length", (long) Integer.bitCount(mask.ipv4Bits()));
        }
        return entry;
    }
}
