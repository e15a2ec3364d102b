package io.ribway.perf.traffic;

import io.ribway.fastpath.wire.Checksum;
import io.ribway.fib.ip.IpAddress;
import java.nio.ByteBuffer;

/** The smallest Ethernet frames: 64 bytes on the wire, of which drivers see all but the check sequence. */
final class Frames {
    private static final int BYTES = 60;
    private static final int ETHERNET_HEADER = 14;
    private static final int IPV4_HEADER = 20;
    private static final int IPV4_CHECKSUM = 10;
    private static final int IPV6_HEADER = 40;
    private static final short ETHERTYPE_IPV4 = 0x0800;
    private static final short ETHERTYPE_IPV6 = (short) 0x86dd;
    private static final byte HOPS = 64;
    private static final byte UDP = 17;
    private static final byte NO_NEXT_HEADER = 59;
    private static final short DISCARD_PORT = 9;

    private Frames() {}

    /** A frame from the link's neighbour to the router. */
    static byte[] of(Link link, IpAddress destination) {
        ByteBuffer frame = ByteBuffer.allocate(BYTES);
        frame.put(link.ownMac().toBytes()).put(link.neighbourMac().toBytes());
        IpAddress source = link.neighbour(destination.family());
        switch (destination.family()) {
            case IPV4 -> putIpv4(frame, source, destination);
            case IPV6 -> putIpv6(frame, source, destination);
        }
        return frame.array();
    }

    private static void putIpv4(ByteBuffer frame, IpAddress source, IpAddress destination) {
        frame.putShort(ETHERTYPE_IPV4);
        frame.putShort((short) 0x4500).putShort((short) (BYTES - ETHERNET_HEADER));
        frame.putInt(0);
        frame.put(HOPS).put(UDP).putShort((short) 0);
        frame.put(source.toBytes()).put(destination.toBytes());
        byte[] header = new byte[IPV4_HEADER];
        frame.get(ETHERNET_HEADER, header);
        int checksum = Checksum.finish(Checksum.sum(header, 0, IPV4_HEADER));
        frame.putShort(ETHERNET_HEADER + IPV4_CHECKSUM, (short) checksum);
        frame.putShort(DISCARD_PORT).putShort(DISCARD_PORT);
        frame.putShort((short) (BYTES - ETHERNET_HEADER - IPV4_HEADER));
    }

    /** A UDP header would not fit. */
    private static void putIpv6(ByteBuffer frame, IpAddress source, IpAddress destination) {
        frame.putShort(ETHERTYPE_IPV6);
        frame.putInt(6 << 28);
        frame.putShort((short) (BYTES - ETHERNET_HEADER - IPV6_HEADER));
        frame.put(NO_NEXT_HEADER).put(HOPS);
        frame.put(source.toBytes()).put(destination.toBytes());
    }
}
