package io.ribway.control.advert;

import io.ribway.control.config.AdvertConfig;
import io.ribway.control.config.AdvertConfig.PrefixOptions;
import io.ribway.control.config.InterfaceAddress;
import io.ribway.control.config.IpConfig;
import io.ribway.control.link.Link;
import io.ribway.control.packet.IpPacket;
import io.ribway.control.packet.LinkMessages;
import io.ribway.control.packet.Packets;
import io.ribway.fastpath.wire.Ipv6;
import io.ribway.fastpath.wire.Nd;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.ip.Prefix;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a link's router advertisements say (RFC 4861 sections 4.2 and 6.2.3). */
record Advertisement(
        AdvertConfig config,
        IpAddress source,
        MacAddress mac,
        int mtu,
        boolean router,
        Map<Prefix, PrefixOptions> prefixes) {
    private static final int MANAGED = 0x80;
    private static final int OTHER_CONFIG = 0x40;
    private static final int ON_LINK = 0x80;
    private static final int AUTONOMOUS = 0x40;
    private static final int PREFIX_UNITS = 4;

    /** Null unless the link is an advertising interface and has its link-local address. */
    static @Nullable Advertisement of(Link link) {
        AdvertConfig config = link.config().advert();
        IpConfig ip = link.ip(Family.IPV6);
        IpAddress source = link.linkLocal().orElse(null);
        if (config == null || ip == null || source == null || link.isLoopback()) {
            return null;
        }
        Map<Prefix, PrefixOptions> prefixes = new TreeMap<>();
        for (InterfaceAddress address : ip.addresses()) {
            if (address.prefixLength() < Family.IPV6.bits()) {
                prefixes.put(address.subnet(), PrefixOptions.DEFAULT);
            }
        }
        prefixes.putAll(config.prefixes());
        prefixes.keySet()
                .removeIf(prefix ->
                        prefix.first().isLinkLocal() || config.suppressed().contains(prefix));
        return new Advertisement(config, source, link.mac(), link.mtu(Family.IPV6), ip.forwarding(), prefixes);
    }

    /** The same, but no longer offering the router as a default router (section 6.2.5). */
    Advertisement farewell() {
        return new Advertisement(config, source, mac, mtu, false, prefixes);
    }

    /** As many packets as the prefixes need, since an advertisement must not be fragmented (RFC 6980). */
    List<IpPacket> packets() {
        List<IpPacket> packets = new ArrayList<>();
        Iterator<Map.Entry<Prefix, PrefixOptions>> rest = prefixes.entrySet().iterator();
        do {
            ByteBuffer message = start();
            while (rest.hasNext() && message.remaining() >= PREFIX_UNITS * Nd.OPTION_UNIT) {
                Map.Entry<Prefix, PrefixOptions> next = rest.next();
                putPrefix(message, next.getKey(), next.getValue());
            }
            packets.add(Packets.icmp(
                    Packets.Envelope.onLink(source, LinkMessages.ALL_NODES),
                    Arrays.copyOf(message.array(), message.position())));
        } while (rest.hasNext());
        return packets;
    }

    private ByteBuffer start() {
        ByteBuffer message = ByteBuffer.allocate(Math.max(mtu, Ipv6.MIN_MTU) - Ipv6.HEADER);
        message.putInt(Nd.ROUTER_ADVERTISEMENT << 24);
        message.put((byte) config.curHopLimit());
        message.put((byte) ((config.managed() ? MANAGED : 0) | (config.otherConfig() ? OTHER_CONFIG : 0)));
        message.putShort((short) (router ? config.defaultLifetimeS() : 0));
        message.putInt((int) config.reachableTimeMs());
        message.putInt((int) config.retransTimerMs());
        LinkMessages.putSourceMac(message, mac);
        if (config.linkMtu() != 0) {
            message.put((byte) Nd.OPTION_MTU).put((byte) 1).putShort((short) 0).putInt((int) config.linkMtu());
        }
        return message;
    }

    private static void putPrefix(ByteBuffer message, Prefix prefix, PrefixOptions options) {
        message.put((byte) Nd.OPTION_PREFIX).put((byte) PREFIX_UNITS).put((byte) prefix.length());
        message.put((byte) ((options.onLink() ? ON_LINK : 0) | (options.autonomous() ? AUTONOMOUS : 0)));
        message.putInt((int) options.validLifetimeS()).putInt((int) options.preferredLifetimeS());
        message.putInt(0).put(prefix.first().toBytes());
    }
}
