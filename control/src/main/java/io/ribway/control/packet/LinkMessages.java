package io.ribway.control.packet;

import io.ribway.control.packet.Packets.Envelope;
import io.ribway.fastpath.wire.Arp;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Ipv6;
import io.ribway.fastpath.wire.Nd;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import java.nio.ByteBuffer;

/** The ARP and Neighbor Discovery messages with which the control thread asks, and the groups that they go to. */
public final class LinkMessages {
    public static final IpAddress ALL_NODES = IpAddress.parse("ff02::1");
    public static final IpAddress ALL_ROUTERS = IpAddress.parse("ff02::2");

    private LinkMessages() {}

    public static byte[] arpRequest(MacAddress to, MacAddress from, IpAddress sender, IpAddress target) {
        ByteBuffer arp = ByteBuffer.allocate(Arp.LENGTH).putLong((Arp.ETHERNET_AND_IPV4 << Short.SIZE) | Arp.REQUEST);
        arp.put(from.toBytes()).put(sender.toBytes()).put(Arp.TARGET_ADDRESS, target.toBytes());
        return Packets.frame(to, from, Ethernet.TYPE_ARP, arp.array());
    }

    /** RFC 4861 section 4.3. A solicitation from the unspecified address is a probe, and names no MAC address. */
    public static IpPacket neighborSolicitation(
            IpAddress source, MacAddress sourceMac, IpAddress destination, IpAddress target) {
        ByteBuffer message = ByteBuffer.allocate(Nd.NEIGHBOR_OPTIONS + (source.isUnspecified() ? 0 : Nd.OPTION_UNIT));
        message.put((byte) Nd.NEIGHBOR_SOLICITATION).position(Nd.TARGET).put(target.toBytes());
        if (!source.isUnspecified()) {
            putSourceMac(message, sourceMac);
        }
        return Packets.icmp(Envelope.onLink(source, destination), message.array());
    }

    public static void putSourceMac(ByteBuffer message, MacAddress mac) {
        message.put((byte) Nd.OPTION_SOURCE_MAC).put((byte) 1).put(mac.toBytes());
    }

    public static IpAddress solicitedNode(IpAddress address) {
        return IpAddress.ipv6(Ipv6.LINK_MULTICAST, Ipv6.solicitedNode(address.low()));
    }
}
