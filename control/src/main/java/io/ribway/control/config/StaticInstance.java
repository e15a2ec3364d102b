package io.ribway.control.config;

import io.ribway.fib.ip.Family;

/** An instance of the static protocol, and the RIB that its routes of each family go to. */
public record StaticInstance(String name, String ipv4Rib, String ipv6Rib) {
    public String rib(Family family) {
        return family == Family.IPV4 ? ipv4Rib : ipv6Rib;
    }
}
