package io.ribway.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import java.net.InetAddress;
import java.util.Arrays;
import org.pcap4j.packet.ArpPacket;
import org.pcap4j.packet.EthernetPacket;
import org.pcap4j.packet.IcmpV4CommonPacket;
import org.pcap4j.packet.IcmpV6CommonPacket;
import org.pcap4j.packet.IcmpV6NeighborSolicitationPacket;
import org.pcap4j.packet.IllegalRawDataException;
import org.pcap4j.packet.IpPacket;
import org.pcap4j.packet.IpV4Packet;
import org.pcap4j.packet.IpV6Packet;
import org.pcap4j.packet.Packet;

/** A frame that the router sent, as pcap4j reads it. */
record Sent(String port, byte[] bytes, long timeNs) {
    EthernetPacket ethernet() {
        try {
            return EthernetPacket.newPacket(bytes, 0, bytes.length);
        } catch (IllegalRawDataException e) {
            throw new AssertionError(e);
        }
    }

    <T extends Packet> T get(Class<T> layer) {
        return ethernet().get(layer);
    }

    boolean has(Class<? extends Packet> layer) {
        return ethernet().contains(layer);
    }

    MacAddress to() {
        return MacAddress.parse(ethernet().getHeader().getDstAddr().toString());
    }

    MacAddress from() {
        return MacAddress.parse(ethernet().getHeader().getSrcAddr().toString());
    }

    IpAddress source() {
        return address(get(IpPacket.class).getHeader().getSrcAddr());
    }

    IpAddress destination() {
        return address(get(IpPacket.class).getHeader().getDstAddr());
    }

    int hopLimit() {
        return get(IpPacket.class) instanceof IpV4Packet ipv4
                ? ipv4.getHeader().getTtlAsInt()
                : get(IpV6Packet.class).getHeader().getHopLimitAsInt();
    }

    /** What follows an IP header without options, in an untagged frame. */
    byte[] payload() {
        return Arrays.copyOfRange(bytes, bytes[14] >> 4 == 4 ? 34 : 54, bytes.length);
    }

    /** "type/code" of an ICMP message whose checksums hold; empty for other frames. */
    String icmp() {
        IpPacket ip = get(IpPacket.class);
        if (ip instanceof IpV4Packet ipv4 && ip.getPayload() instanceof IcmpV4CommonPacket icmp) {
            assertThat(ipv4.getHeader().hasValidChecksum(false)).isTrue();
            assertThat(icmp.hasValidChecksum(false)).isTrue();
            return icmp.getHeader().getType().valueAsString() + "/"
                    + icmp.getHeader().getCode().valueAsString();
        }
        if (ip instanceof IpV6Packet && bytes[20] == 0 && bytes[54] == Wire.ICMPV6) {
            // pcap4j loses its place in a hop-by-hop header that ends with an empty PadN, as that of MLD does.
            byte[] message = Arrays.copyOfRange(bytes, 62, bytes.length);
            int pseudoHeader = Wire.sum(Arrays.copyOfRange(bytes, 22, 54), Wire.ICMPV6 + message.length);
            assertThat(Wire.sum(message, pseudoHeader)).isEqualTo(0xffff);
            return (message[0] & 0xff) + "/" + message[1];
        }
        IcmpV6CommonPacket icmp = get(IcmpV6CommonPacket.class);
        if (icmp == null) {
            return "";
        }
        IpV6Packet.IpV6Header header = get(IpV6Packet.class).getHeader();
        assertThat(icmp.hasValidChecksum(header.getSrcAddr(), header.getDstAddr(), false))
                .isTrue();
        return icmp.getHeader().getType().valueAsString() + "/"
                + icmp.getHeader().getCode().valueAsString();
    }

    /** The address that an ARP request or neighbour solicitation asks for; null for other frames. */
    IpAddress asksFor() {
        if (get(ArpPacket.class) instanceof ArpPacket arp
                && arp.getHeader().getOperation().value() == 1) {
            return address(arp.getHeader().getDstProtocolAddr());
        }
        return icmp().equals("135/0")
                ? address(
                        get(IcmpV6NeighborSolicitationPacket.class).getHeader().getTargetAddress())
                : null;
    }

    static IpAddress address(InetAddress address) {
        return IpAddress.parse(address.getHostAddress());
    }
}
