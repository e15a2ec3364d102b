package io.ribway.control.config;

import io.ribway.fib.ip.Family;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One interface (RFC 8343, RFC 8344).
 *
 * @param ip the families that are configured and enabled here
 * @param dadTransmits how many probes duplicate address detection sends for an IPv6 address; 0 turns it off
 * @param advert null unless router advertisements are sent
 */
public record InterfaceConfig(
        String name,
        Link link,
        boolean enabled,
        Map<Family, IpConfig> ip,
        long dadTransmits,
        @Nullable AdvertConfig advert) {
    public InterfaceConfig {
        ip = Map.copyOf(ip);
    }

    /** What carries an interface's frames. */
    public sealed interface Link {}

    /** A port of its own. */
    public record Ethernet() implements Link {}

    /** The frames of the Ethernet interface {@code parent} that have the 802.1Q tag {@code id}, from 1 to 4094. */
    public record Vlan(String parent, int id) implements Link {}

    /** Nothing: the interface only holds addresses. */
    public record Loopback() implements Link {}
}
