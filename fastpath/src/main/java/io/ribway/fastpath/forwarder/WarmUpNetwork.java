package io.ribway.fastpath.forwarder;

import static java.util.Objects.requireNonNull;

import io.ribway.fastpath.shared.BfdTable;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fastpath.wire.Arp;
import io.ribway.fastpath.wire.Bfd;
import io.ribway.fastpath.wire.Checksum;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Ipv4;
import io.ribway.fastpath.wire.Ipv6;
import io.ribway.fastpath.wire.Nd;
import io.ribway.fastpath.wire.Protocol;
import io.ribway.fastpath.wire.Udp;
import io.ribway.fib.FibCapacity;
import io.ribway.fib.FibWriter;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.fib.memory.Readers;
import io.ribway.fib.path.Action;
import io.ribway.fib.path.Adjacencies;
import io.ribway.fib.path.Member;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;

/** Tables with every kind of path in them, and frames that take each of those paths or break a rule. */
final class WarmUpNetwork {
    static final FibCapacity CAPACITY = new FibCapacity(1, 4096, 4096, 64, 64);

    private static final long MAC = 0x0200_0000_0001L;
    private static final long HOST_MAC = 0x0200_0000_00ffL;
    private static final int PLAIN_ROUTES = 256;
    private static final int ROUTES_PER_PADDED = 64;
    private static final int PACKET_BYTES = 120;
    private static final int VLAN = 7;

    /** The interfaces: one for each of three ports, a VLAN, and one with a small MTU. */
    private static final int INTERFACES = 5;

    private final FibWriter fib;
    private final RandomGenerator random;
    private final Map<Family, List<byte[]>> usual = new EnumMap<>(Family.class);
    private final Map<Family, IpAddress> bfdPeers = new EnumMap<>(Family.class);
    private final Map<Family, byte[]> bfdFrames = new EnumMap<>(Family.class);
    private final List<byte[]> unusual = new ArrayList<>();

    WarmUpNetwork(Tables tables, RandomGenerator random) {
        this.random = random;
        fib = new FibWriter(tables.fib(), Readers.NONE);
        for (int index = 1; index <= INTERFACES; index++) {
            tables.interfaces().attach(index, index <= 3 ? index - 1 : 1, index <= 3 ? 0 : VLAN + index - 4, MAC);
            for (Family family : Family.values()) {
                tables.interfaces().setFamily(index, family, index == INTERFACES ? 68 : 1500, 0);
            }
            int redirects = InterfaceTable.redirectsFlag(Family.IPV4) | InterfaceTable.redirectsFlag(Family.IPV6);
            tables.interfaces().setFlags(index, index == 3 ? -1 : ~redirects);
        }
        List<Integer> plain = List.of(group(neighbor(Action.FORWARD, 1)), group(neighbor(Action.FORWARD, 2)));
        List<Integer> special = specialGroups();
        for (Family family : Family.values()) {
            List<byte[]> frames = new ArrayList<>();
            for (int i = 0; i < PLAIN_ROUTES; i++) {
                byte[] frame = frameTo(route(family, plain.get(i % 2)));
                boolean padded = family == Family.IPV4 && i % ROUTES_PER_PADDED == 0;
                frames.add(padded ? Arrays.copyOf(frame, frame.length + 1) : frame);
            }
            usual.put(family, frames);
            for (int group : special) {
                IpAddress destination = route(family, group);
                unusual.add(frameTo(destination));
                unusual.add(frameTo(route(family, group)));
                fib.adjacencies().add(Action.of(Action.FORWARD, 2, HOST_MAC), destination);
            }
            unusual.add(frameTo(randomAddress(family)));
            addNeighborMessages(family);
            addBfdPeer(family);
        }
    }

    /** A change that changes nothing, after which a worker has to look at its adjacencies again. */
    void touch() {
        fib.adjacencies().set(Adjacencies.NONE, Action.of(Action.NO_ROUTE, 0, 0));
    }

    byte[] usualFrame(Family family) {
        List<byte[]> frames = requireNonNull(usual.get(family));
        return frames.get(random.nextInt(frames.size()));
    }

    byte[] unusualFrame() {
        byte[] frame = unusual.get(random.nextInt(unusual.size())).clone();
        return switch (random.nextInt(8)) {
            case 0 -> Arrays.copyOf(frame, random.nextInt(frame.length));
            case 1 ->
                ByteBuffer.allocate(frame.length + Ethernet.TAG_BYTES)
                        .put(frame, 0, Ethernet.TYPE)
                        .putInt((Ethernet.TYPE_VLAN << Short.SIZE) | (VLAN + random.nextInt(3)))
                        .put(frame, Ethernet.TYPE, frame.length - Ethernet.TYPE)
                        .array();
            case 2, 3, 4 -> damage(frame);
            default -> frame;
        };
    }

    /** Adds a route with one of the fixed actions, and returns an address in it. */
    IpAddress routeTo(Family family, int action) {
        return route(family, group(action));
    }

    /** Gives the first interface a Subnet-Router address. */
    IpAddress anycast() {
        IpAddress address = routeTo(Family.IPV6, Action.RECEIVE);
        fib.adjacencies().add(Action.of(Action.OWN_ANYCAST, 1, 0), address);
        return address;
    }

    /** A session for each family, in the slots from 1 on. */
    void orderBfd(BfdTable table) {
        bfdPeers.forEach((family, peer) -> {
            int slot = 1 + family.ordinal();
            table.order(slot, new BfdTable.Session(1, peer, peer, 50_000, 3), slot);
        });
    }

    /** A packet from a BFD peer in some state, with some flags. */
    byte[] bfdFrame(Family family) {
        byte[] frame = requireNonNull(bfdFrames.get(family)).clone();
        int udp = Ethernet.HEADER + (family == Family.IPV4 ? Ipv4.HEADER : Ipv6.HEADER);
        int length = frame.length - udp;
        ByteBuffer bytes = ByteBuffer.wrap(frame).position(udp);
        bytes.putInt(Bfd.PORT).putInt(length << Short.SIZE);
        bytes.put((byte) (Bfd.VERSION << Bfd.VERSION_SHIFT)).put((byte) (random.nextInt() & 0xf0));
        bytes.put((byte) 3)
                .put((byte) Bfd.BYTES)
                .putInt(1)
                .putInt(1 + family.ordinal())
                .putInt(50_000)
                .putInt(50_000);
        int addresses = udp - 2 * family.bytes();
        long sum = Checksum.sum(frame, addresses, frame.length - addresses) + Protocol.UDP + length;
        return bytes.putShort(udp + Udp.CHECKSUM, (short) Udp.finish(sum)).array();
    }

    private void addBfdPeer(Family family) {
        IpAddress peer = randomAddress(family);
        int adjacency = fib.adjacencies().add(Action.of(Action.FORWARD, 1, HOST_MAC), peer);
        fib.adjacencies().setMonitor(adjacency, 1 + family.ordinal());
        bfdPeers.put(family, peer);
        bfdFrames.put(family, frame(peer, route(family, group(Action.RECEIVE)), Protocol.UDP, Bfd.HOP_LIMIT));
        int guarded = fib.groups().add(List.of(new Member(adjacency, neighbor(Action.FORWARD, 2), 0)));
        unusual.add(frameTo(route(family, guarded)));
    }

    private byte[] damage(byte[] frame) {
        int[] values = {0, 1, 0x20, 0x46, 0x7f, 0xfe, 0xff, random.nextInt()};
        frame[random.nextInt(Math.min(frame.length, 64))] = (byte) values[random.nextInt(values.length)];
        if (frame[Ethernet.HEADER] >>> 4 == 4 && random.nextInt(4) != 0) {
            sealIpv4(frame);
        }
        return frame;
    }

    private List<Integer> specialGroups() {
        List<Integer> groups = new ArrayList<>();
        for (int fixed = Action.BLACKHOLE; fixed <= Action.BROADCAST; fixed++) {
            groups.add(group(fixed));
        }
        for (int kind = Action.FORWARD_STALE; kind <= Action.ATTACHED; kind++) {
            groups.add(group(neighbor(kind, 2)));
        }
        for (int index = 3; index <= INTERFACES; index++) {
            groups.add(group(neighbor(Action.FORWARD, index)));
        }
        Member first = new Member(neighbor(Action.FORWARD, 2), neighbor(Action.FORWARD, 1), 1);
        Member second = new Member(neighbor(Action.FORWARD, 3), Adjacencies.NONE, 2);
        Member failed = new Member(neighbor(Action.FAILED, 1), first.primary(), 3);
        for (List<Member> members : List.of(List.of(first), List.of(failed), List.of(first, second, failed))) {
            groups.add(fib.groups().add(members));
        }
        return groups;
    }

    private int neighbor(int kind, int interfaceIndex) {
        return fib.adjacencies().add(Action.of(kind, interfaceIndex, HOST_MAC));
    }

    private int group(int adjacency) {
        return fib.groups().add(List.of(Member.only(adjacency)));
    }

    /** Adds a route of some length, and returns an address in it. */
    private IpAddress route(Family family, int group) {
        IpAddress address = randomAddress(family);
        int common = family == Family.IPV4 ? 24 : 48;
        int length = random.nextInt(8) == 0 ? random.nextInt(16, family.bits() + 1) : common;
        fib.tables(family).put(0, Prefix.of(address, length), group);
        return address;
    }

    IpAddress randomAddress(Family family) {
        return family == Family.IPV4
                ? IpAddress.ipv4(random.nextInt(0x0a00_0000, 0x0b00_0000))
                : IpAddress.ipv6(0x2001_0db8_0000_0000L | (random.nextLong() >>> 34), random.nextLong());
    }

    private byte[] frameTo(IpAddress destination) {
        int protocol = random.nextBoolean() ? Protocol.UDP : Protocol.TCP;
        return frame(randomAddress(destination.family()), destination, protocol, 64);
    }

    static byte[] frame(IpAddress from, IpAddress destination, int protocol, int hopLimit) {
        byte[] source = from.toBytes();
        if (destination.family() == Family.IPV4) {
            ByteBuffer frame = ethernet(MAC, Ethernet.TYPE_IPV4);
            frame.putInt((Ipv4.PLAIN << 24) | PACKET_BYTES)
                    .putInt(0)
                    .put((byte) hopLimit)
                    .put((byte) protocol);
            frame.putShort((short) 0).put(source).put(destination.toBytes());
            return sealIpv4(frame.array());
        }
        ByteBuffer frame = ethernet(MAC, Ethernet.TYPE_IPV6);
        frame.putInt(Ipv6.PLAIN).putShort((short) (PACKET_BYTES - Ipv6.HEADER)).put((byte) protocol);
        return frame.put((byte) hopLimit).put(source).put(destination.toBytes()).array();
    }

    private void addNeighborMessages(Family family) {
        IpAddress own = randomAddress(family);
        byte[] sender = randomAddress(family).toBytes();
        byte[] senderMac = new MacAddress(HOST_MAC).toBytes();
        fib.adjacencies().add(Action.of(Action.OWN, 1, 0), own);
        if (family == Family.IPV4) {
            for (int operation : new int[] {Arp.REQUEST, Arp.REPLY}) {
                ByteBuffer frame = ethernet(Ethernet.BROADCAST, Ethernet.TYPE_ARP);
                frame.putLong((Arp.ETHERNET_AND_IPV4 << Short.SIZE) | operation)
                        .put(senderMac)
                        .put(sender);
                unusual.add(frame.put(senderMac).put(own.toBytes()).array());
            }
            return;
        }
        int length = Nd.NEIGHBOR_OPTIONS + Nd.OPTION_UNIT;
        for (int type = Nd.ROUTER_SOLICITATION; type <= Nd.NEIGHBOR_ADVERTISEMENT; type++) {
            ByteBuffer frame = ethernet(Ethernet.multicastMac(Ipv6.ALL_NODES), Ethernet.TYPE_IPV6);
            frame.putInt(Ipv6.PLAIN)
                    .putShort((short) length)
                    .put((byte) Protocol.ICMPV6)
                    .put((byte) Nd.HOP_LIMIT);
            frame.put(sender).putLong(Ipv6.LINK_MULTICAST).putLong(Ipv6.ALL_NODES);
            frame.putLong((long) type << 56).put(own.toBytes());
            frame.put((byte) Nd.OPTION_SOURCE_MAC).put((byte) 1).put(senderMac);
            int addresses = Ethernet.HEADER + Ipv6.SOURCE;
            long sum = Checksum.sum(frame.array(), addresses, frame.position() - addresses) + Protocol.ICMPV6 + length;
            unusual.add(frame.putShort(Ethernet.HEADER + Ipv6.HEADER + Nd.CHECKSUM, (short) Checksum.finish(sum))
                    .array());
        }
    }

    private static ByteBuffer ethernet(long destination, int type) {
        return ByteBuffer.allocate(Ethernet.HEADER + PACKET_BYTES)
                .put(new MacAddress(destination).toBytes())
                .put(new MacAddress(HOST_MAC).toBytes())
                .putShort((short) type);
    }

    static byte[] sealIpv4(byte[] frame) {
        ByteBuffer bytes = ByteBuffer.wrap(frame).putShort(Ethernet.HEADER + Ipv4.CHECKSUM, (short) 0);
        long sum = Checksum.sum(frame, Ethernet.HEADER, (frame[Ethernet.HEADER] & 0xf) * Integer.BYTES);
        return bytes.putShort(Ethernet.HEADER + Ipv4.CHECKSUM, (short) Checksum.finish(sum))
                .array();
    }
}
