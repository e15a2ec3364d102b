package io.ribway.testbeds.demo;

import io.ribway.control.packet.IpPacket;
import io.ribway.control.packet.LinkMessages;
import io.ribway.control.packet.Packets;
import io.ribway.control.packet.Packets.Envelope;
import io.ribway.fastpath.port.memory.MemoryPort;
import io.ribway.fastpath.wire.Arp;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Ipv4;
import io.ribway.fastpath.wire.Ipv6;
import io.ribway.fastpath.wire.Nd;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Just enough of a host: ARP, Neighbor Discovery, SLAAC and echo. It sends everything through its gateway. */
final class SimulatedHost {
    static final int HOP_LIMIT = 64;

    private static final int ECHO_BYTES = 64;
    private static final int ECHO_SEQUENCE = 6;
    private static final long IPV6_MULTICAST_MAC = 0x3333L << 32;

    /** An echo reply, or else a report that the request's time was exceeded. */
    record Answer(IpAddress from, boolean isReply, int hopLimit) {}

    private record Setting(IpAddress address, IpAddress gateway) {}

    private record IcmpTypes(int echoRequest, int echoReply, int timeExceeded) {
        static IcmpTypes of(Family family) {
            return family == Family.IPV4 ? new IcmpTypes(8, 0, 11) : new IcmpTypes(128, 129, 3);
        }
    }

    private final MemoryPort port;
    private final MacAddress mac;
    private final IpAddress linkLocal;
    private final Map<Family, Setting> settings = new EnumMap<>(Family.class);
    private final Map<IpAddress, MacAddress> neighbors = new HashMap<>();
    private final List<IpPacket> unresolved = new ArrayList<>();
    private final Queue<Answer> answers = new ArrayDeque<>();
    private final Set<IpAddress> aliases = new HashSet<>();
    private @Nullable Autoconfiguration learned;
    private int echoRequests;

    SimulatedHost(MemoryPort port, MacAddress mac) {
        this.port = port;
        this.mac = mac;
        linkLocal = Autoconfiguration.address(IpAddress.parse("fe80::"), mac);
        port.connect(this::receive);
    }

    void configure(IpAddress address, IpAddress gateway) {
        settings.put(address.family(), new Setting(address, gateway));
    }

    /** Answers at a further address. */
    void addAlias(IpAddress address) {
        aliases.add(address);
    }

    /** How many echo requests have reached this host. */
    int echoRequests() {
        return echoRequests;
    }

    void solicitRouters() {
        ByteBuffer message = ByteBuffer.allocate(Nd.ROUTER_SOLICITATION_OPTIONS + Nd.OPTION_UNIT);
        message.put((byte) Nd.ROUTER_SOLICITATION).position(Nd.ROUTER_SOLICITATION_OPTIONS);
        LinkMessages.putSourceMac(message, mac);
        multicast(Packets.icmp(Envelope.onLink(linkLocal, LinkMessages.ALL_ROUTERS), message.array()));
    }

    Optional<Autoconfiguration> autoconfiguration() {
        return Optional.ofNullable(learned);
    }

    /** Sends nothing while the host has no address of the destination's family. */
    void sendEchoRequest(IpAddress destination, int sequence, int hopLimit) {
        Setting setting = settings.get(destination.family());
        if (setting != null) {
            ByteBuffer message = ByteBuffer.allocate(ECHO_BYTES);
            message.put((byte) IcmpTypes.of(destination.family()).echoRequest())
                    .putShort(ECHO_SEQUENCE, (short) sequence);
            route(Packets.icmp(new Envelope(setting.address(), destination, hopLimit, 0), message.array()));
        }
    }

    Optional<Answer> takeAnswer() {
        return Optional.ofNullable(answers.poll());
    }

    private void receive(byte[] frame) {
        ByteBuffer view = ByteBuffer.wrap(frame);
        MacAddress destination = MacAddress.read(view, Ethernet.DESTINATION);
        if (destination.isUnicast() && !destination.equals(mac)) {
            return;
        }
        MacAddress sender = MacAddress.read(view, Ethernet.SOURCE);
        if (view.getChar(Ethernet.TYPE) == Ethernet.TYPE_ARP) {
            receiveArp(view.slice(Ethernet.HEADER, Arp.LENGTH), sender);
            return;
        }
        IpPacket packet = IpPacket.inFrame(frame);
        IpPacket.Header header = packet.firstHeader();
        if (header.protocol() == Packets.icmpProtocol(packet.family()) && packet.checksumHolds(header)) {
            receiveIcmp(packet, header.offset(), sender);
        }
    }

    private void receiveArp(ByteBuffer arp, MacAddress sender) {
        IpAddress from = IpAddress.read(Family.IPV4, arp, Arp.SENDER_ADDRESS);
        IpAddress target = IpAddress.read(Family.IPV4, arp, Arp.TARGET_ADDRESS);
        if (!owns(target)) {
            return;
        }
        if (arp.getChar(Arp.OPERATION) == Arp.REQUEST) {
            ByteBuffer reply =
                    ByteBuffer.allocate(Arp.LENGTH).putLong((Arp.ETHERNET_AND_IPV4 << Short.SIZE) | Arp.REPLY);
            reply.put(mac.toBytes()).put(target.toBytes()).put(sender.toBytes()).put(from.toBytes());
            port.inject(0, Packets.frame(sender, mac, Ethernet.TYPE_ARP, reply.array()));
        }
        learn(from, sender);
    }

    private void receiveIcmp(IpPacket packet, int start, MacAddress sender) {
        IcmpTypes types = IcmpTypes.of(packet.family());
        int type = packet.get8(start);
        if (type == Nd.ROUTER_ADVERTISEMENT) {
            Autoconfiguration.from(packet, mac).ifPresent(offer -> {
                learned = offer;
                configure(offer.address(), offer.router());
            });
        } else if (type == Nd.NEIGHBOR_SOLICITATION && owns(packet.address(start + Nd.TARGET))) {
            advertise(packet.address(start + Nd.TARGET), packet.source(), sender);
        } else if (type == Nd.NEIGHBOR_ADVERTISEMENT) {
            learn(packet.address(start + Nd.TARGET), sender);
        } else if (type == types.echoRequest() && owns(packet.destination())) {
            echoRequests++;
            byte[] reply = packet.slice(start, packet.length());
            reply[0] = (byte) types.echoReply();
            route(Packets.icmp(new Envelope(packet.destination(), packet.source(), HOP_LIMIT, 0), reply));
        } else if ((type == types.echoReply() || type == types.timeExceeded()) && owns(packet.destination())) {
            int hopLimit = packet.get8(packet.family() == Family.IPV4 ? Ipv4.TTL : Ipv6.HOP_LIMIT);
            answers.add(new Answer(packet.source(), type == types.echoReply(), hopLimit));
        }
    }

    private void advertise(IpAddress target, IpAddress asker, MacAddress askerMac) {
        ByteBuffer message = ByteBuffer.allocate(Nd.NEIGHBOR_OPTIONS + Nd.OPTION_UNIT);
        message.put((byte) Nd.NEIGHBOR_ADVERTISEMENT).position(Nd.FLAGS);
        message.putInt(Nd.FLAG_SOLICITED | Nd.FLAG_OVERRIDE).put(target.toBytes());
        message.put((byte) Nd.OPTION_TARGET_MAC).put((byte) 1).put(mac.toBytes());
        port.inject(
                0, Packets.icmp(Envelope.onLink(target, asker), message.array()).toFrame(askerMac, mac));
    }

    private void route(IpPacket packet) {
        Setting setting = settings.get(packet.family());
        if (setting == null) {
            return;
        }
        IpAddress gateway = setting.gateway();
        MacAddress gatewayMac = neighbors.get(gateway);
        if (gatewayMac != null) {
            port.inject(0, packet.toFrame(gatewayMac, mac));
            return;
        }
        unresolved.add(packet);
        if (packet.family() == Family.IPV4) {
            port.inject(0, LinkMessages.arpRequest(MacAddress.BROADCAST, mac, setting.address(), gateway));
        } else {
            multicast(LinkMessages.neighborSolicitation(
                    setting.address(), mac, LinkMessages.solicitedNode(gateway), gateway));
        }
    }

    private void learn(IpAddress neighbor, MacAddress neighborMac) {
        neighbors.put(neighbor, neighborMac);
        List<IpPacket> waiting = List.copyOf(unresolved);
        unresolved.clear();
        waiting.forEach(this::route);
    }

    /** RFC 2464 section 7. */
    private void multicast(IpPacket packet) {
        MacAddress group =
                new MacAddress(IPV6_MULTICAST_MAC | (packet.destination().low() & 0xffff_ffffL));
        port.inject(0, packet.toFrame(group, mac));
    }

    private boolean owns(IpAddress address) {
        Setting setting = settings.get(address.family());
        return address.equals(linkLocal)
                || aliases.contains(address)
                || (setting != null && setting.address().equals(address));
    }
}
