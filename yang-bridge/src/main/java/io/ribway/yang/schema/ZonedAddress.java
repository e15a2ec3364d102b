package io.ribway.yang.schema;

import io.ribway.fib.ip.IpAddress;

/** An address with a zone index, as in {@code fe80::1%eth0}. */
public record ZonedAddress(IpAddress address, String zone) {
    @Override
    public String toString() {
        return address + "%" + zone;
    }
}
