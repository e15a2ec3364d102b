package io.ribway.control.link;

import static java.util.Objects.requireNonNull;

import io.ribway.control.config.InterfaceConfig;
import io.ribway.control.state.InterfaceState;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.InterfaceCounter;
import io.ribway.fib.ip.Family;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reports links, with counters that start when the link does, though its number may have been used before. */
final class LinkStatistics {
    private final Channel channel;
    private final Map<Integer, long[]> baselines = new HashMap<>();

    LinkStatistics(Channel channel) {
        this.channel = channel;
    }

    void restart(Link link) {
        baselines.put(
                link.index,
                Arrays.stream(InterfaceCounter.values())
                        .mapToLong(counter -> channel.count(link.index, counter))
                        .toArray());
    }

    InterfaceState describe(Link link, Function<Family, List<InterfaceState.Neighbor>> neighbors) {
        Map<Family, InterfaceState.Ip> ip = new EnumMap<>(Family.class);
        for (Family family : link.config.ip().keySet()) {
            List<InterfaceState.Address> addresses = link.addresses.values().stream()
                    .filter(own -> own.address.address().family() == family && own.kind != OwnAddress.Kind.ANYCAST)
                    .map(own ->
                            new InterfaceState.Address(own.address, own.kind == OwnAddress.Kind.DERIVED, own.status))
                    .toList();
            ip.put(family, new InterfaceState.Ip(link.mtu(family), addresses, neighbors.apply(family)));
        }
        Ports.OpenPort port = link.port;
        return new InterfaceState(
                link.config,
                link.index,
                link.status,
                link.lastChange,
                port == null ? "" : port.description,
                port == null ? null : port.mac,
                port == null ? 0 : channel.ports().speed(port.number),
                link.created,
                counters(link),
                ip);
    }

    private InterfaceState.Counters counters(Link link) {
        long missed = link.port != null && link.config.link() instanceof InterfaceConfig.Ethernet
                ? channel.ports().missed(link.port.number)
                : 0;
        return new InterfaceState.Counters(
                count(link, InterfaceCounter.IN_OCTETS),
                count(link, InterfaceCounter.IN_UNICAST),
                count(link, InterfaceCounter.IN_BROADCAST),
                count(link, InterfaceCounter.IN_MULTICAST),
                count(link, InterfaceCounter.IN_DISCARDS) + missed,
                count(link, InterfaceCounter.IN_ERRORS),
                count(link, InterfaceCounter.IN_UNKNOWN_PROTOCOLS),
                count(link, InterfaceCounter.OUT_OCTETS),
                count(link, InterfaceCounter.OUT_UNICAST),
                count(link, InterfaceCounter.OUT_BROADCAST),
                count(link, InterfaceCounter.OUT_MULTICAST),
                count(link, InterfaceCounter.OUT_DISCARDS));
    }

    private long count(Link link, InterfaceCounter counter) {
        return channel.count(link.index, counter) - requireNonNull(baselines.get(link.index))[counter.ordinal()];
    }
}
