package io.ribway.control.config;

import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;

/** An address of the router, and the length of the subnet that it lies in. */
public record InterfaceAddress(IpAddress address, int prefixLength) {
    public Prefix subnet() {
        return Prefix.of(address, prefixLength);
    }

    @Override
    public String toString() {
        return address + "/" + prefixLength;
    }
}
