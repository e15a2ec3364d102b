package io.ribway.control;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** Builds frames for tests, sharing no code with the router. */
final class Wire {
    static final int ICMP = 1;
    static final int TCP = 6;
    static final int UDP = 17;
    static final int ICMPV6 = 58;

    final IpAddress source;
    final IpAddress destination;
    int hopLimit = 64;
    int protocol = UDP;
    int fragment;
    int id = 7;
    byte[] options = {};
    byte[] payload = udp(1024, 26);

    Wire(IpAddress source, IpAddress destination) {
        this.source = source;
        this.destination = destination;
    }

    Wire with(Consumer<Wire> edit) {
        edit.accept(this);
        return this;
    }

    /** A UDP datagram that makes the IP packet this long. */
    Wire sized(int packetLength) {
        payload = udp(1024, packetLength - (source.family() == Family.IPV4 ? 20 + options.length : 40));
        return this;
    }

    Wire icmp(int type, int code, byte[] rest) {
        protocol = source.family() == Family.IPV4 ? ICMP : ICMPV6;
        payload = ByteBuffer.allocate(4 + rest.length)
                .put((byte) type)
                .put((byte) code)
                .putShort((short) 0)
                .put(rest)
                .array();
        return checksumAt(2);
    }

    Wire echo(int dataBytes) {
        byte[] rest = new byte[4 + dataBytes];
        new Random(dataBytes).nextBytes(rest);
        return icmp(source.family() == Family.IPV4 ? 8 : 128, 0, rest);
    }

    Wire checksumAt(int offset) {
        ByteBuffer.wrap(payload).putShort(offset, (short) ~sum(payload, protocol == ICMP ? 0 : pseudoHeaderSum()));
        return this;
    }

    int pseudoHeaderSum() {
        return sum(source.toBytes(), sum(destination.toBytes(), protocol + payload.length));
    }

    byte[] packet() {
        if (source.family() == Family.IPV6) {
            return ByteBuffer.allocate(40 + payload.length)
                    .putInt(0x6000_0000)
                    .putShort((short) payload.length)
                    .put((byte) protocol)
                    .put((byte) hopLimit)
                    .put(source.toBytes())
                    .put(destination.toBytes())
                    .put(payload)
                    .array();
        }
        int header = 20 + options.length;
        ByteBuffer packet = ByteBuffer.allocate(header + payload.length)
                .put((byte) (0x40 + header / 4))
                .put((byte) 0)
                .putShort((short) (header + payload.length))
                .putShort((short) id)
                .putShort((short) fragment)
                .put((byte) hopLimit)
                .put((byte) protocol)
                .putShort((short) 0)
                .put(source.toBytes())
                .put(destination.toBytes())
                .put(options);
        return packet.putShort(10, (short) ~sum(packet.array(), 0)).put(payload).array();
    }

    byte[] frame(MacAddress to, MacAddress from) {
        return ethernet(to, from, source.family() == Family.IPV4 ? 0x0800 : 0x86dd, packet());
    }

    /** This packet in fragments with {@code size} bytes of its payload each. */
    List<Wire> fragments(int size) {
        List<Wire> pieces = new ArrayList<>();
        for (int at = 0; at < payload.length; at += size) {
            Wire piece = new Wire(source, destination);
            byte[] data = Arrays.copyOfRange(payload, at, Math.min(payload.length, at + size));
            int more = at + size < payload.length ? 1 : 0;
            piece.id = id;
            piece.fragment = more << 13 | at / 8;
            piece.protocol = source.family() == Family.IPV4 ? protocol : 44;
            piece.payload = source.family() == Family.IPV4
                    ? data
                    : ByteBuffer.allocate(8 + data.length)
                            .putShort((short) (protocol << 8))
                            .putShort((short) (at | more))
                            .putInt(id)
                            .put(data)
                            .array();
            pieces.add(piece);
        }
        return pieces;
    }

    static byte[] udp(int sourcePort, int length) {
        byte[] datagram = new byte[length];
        new Random(length).nextBytes(datagram);
        return ByteBuffer.wrap(datagram)
                .putShort((short) sourcePort)
                .putShort((short) 9)
                .putShort((short) length)
                .putShort((short) 0)
                .array();
    }

    static byte[] ethernet(MacAddress to, MacAddress from, int type, byte[] payload) {
        return ByteBuffer.allocate(14 + payload.length)
                .put(to.toBytes())
                .put(from.toBytes())
                .putShort((short) type)
                .put(payload)
                .array();
    }

    static byte[] tag(byte[] frame, int vlan) {
        return ByteBuffer.allocate(frame.length + 4)
                .put(frame, 0, 12)
                .putInt(0x8100_0000 | vlan)
                .put(frame, 12, frame.length - 12)
                .array();
    }

    static byte[] arp(int operation, MacAddress to, MacAddress from, IpAddress sender, IpAddress target) {
        ByteBuffer arp = ByteBuffer.allocate(46)
                .putInt(0x0001_0800)
                .putShort((short) 0x0604)
                .putShort((short) operation);
        return ethernet(
                to,
                from,
                0x0806,
                arp.put(from.toBytes())
                        .put(sender.toBytes())
                        .put(new byte[6])
                        .put(target.toBytes())
                        .array());
    }

    /** A neighbour solicitation (135) or advertisement (136), with a link-layer address option if there is a MAC. */
    static Wire nd(int type, int flags, IpAddress from, IpAddress to, IpAddress target, MacAddress mac) {
        ByteBuffer rest =
                ByteBuffer.allocate(mac == null ? 20 : 28).putInt(flags << 24).put(target.toBytes());
        if (mac != null) {
            rest.put((byte) (type - 134)).put((byte) 1).put(mac.toBytes());
        }
        return new Wire(from, to).with(wire -> wire.hopLimit = 255).icmp(type, 0, rest.array());
    }

    static int sum(byte[] bytes, int start) {
        long sum = start;
        for (int i = 0; i < bytes.length; i++) {
            sum += (bytes[i] & 0xff) << (i % 2 == 0 ? 8 : 0);
        }
        while (sum > 0xffff) {
            sum = (sum & 0xffff) + (sum >>> 16);
        }
        return (int) sum;
    }
}
