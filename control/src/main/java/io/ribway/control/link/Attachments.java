package io.ribway.control.link;

import io.ribway.control.config.InterfaceAddress;
import io.ribway.control.config.InterfaceConfig;
import io.ribway.control.rib.Attachment;
import io.ribway.control.rib.Health;
import io.ribway.control.state.RouteState;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Sorts the interfaces' subnets and addresses by the RIB that they are bound to. */
public final class Attachments {
    private static final int POINT_TO_POINT = 31;

    private record Key(String rib, Family family) {}

    private final Map<Key, Attachment> byRib = new HashMap<>();

    Attachments() {}

    public Attachment of(String rib, Family family) {
        return byRib.computeIfAbsent(
                new Key(rib, family),
                _ -> new Attachment(
                        new HashMap<>(), new HashMap<>(), new HashSet<>(), new HashSet<>(), new HashSet<>()));
    }

    void add(InterfaceConfig config, Function<Family, Health> healths, Set<IpAddress> own) {
        config.ip().forEach((family, ip) -> {
            Attachment attachment = of(ip.rib(), family);
            Health health = healths.apply(family).worse(ip.forwarding() ? Health.SOUND : Health.SECOND_CHOICE);
            attachment.links().put(config.name(), health);
            for (InterfaceAddress address : ip.addresses()) {
                Prefix subnet = address.subnet();
                if (isRouted(address.address())) {
                    // Only IPv4 link-local subnets can repeat; the name decides, so that the order does not.
                    attachment.subnets().merge(subnet, config.name(), (a, b) -> a.compareTo(b) < 0 ? a : b);
                }
                if (health != Health.DOWN && family == Family.IPV4 && subnet.length() < POINT_TO_POINT) {
                    attachment.broadcasts().add(subnet.last());
                }
            }
            // Without carrier the addresses still are the router's, rather than the default route's.
            for (IpAddress address : own) {
                if (config.enabled() && address.family() == family && isRouted(address)) {
                    attachment.own().add(address);
                } else if (address.family() == family && !isRouted(address)) {
                    attachment.linkLocals().add(new RouteState.Via(config.name(), address));
                }
            }
        });
    }

    /** IPv6 link-local addresses mean something on their link alone, so no RIB holds them. */
    private static boolean isRouted(IpAddress address) {
        return address.family() == Family.IPV4 || !address.isLinkLocal();
    }
}
