package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Ipv6;
import io.ribway.fastpath.wire.Memory;
import io.ribway.fastpath.wire.Protocol;

/** The hop-by-hop and destination options in front of an IPv6 packet's upper layer (RFC 8200 section 4.2). */
final class OptionHeaders {
    private static final int PAD_1 = 0;

    private OptionHeaders() {}

    /**
     * The offset of an ICMPv6 message that has nothing before it but options that may be skipped; 0 if there is none.
     */
    static int icmpOffset(long ip, int length) {
        int next = Memory.get8(ip + Ipv6.NEXT_HEADER);
        int offset = Ipv6.HEADER;
        while (next == Protocol.DESTINATION_OPTIONS || (next == Protocol.HOP_BY_HOP && offset == Ipv6.HEADER)) {
            if (offset + Ipv6.EXTENSION_UNIT > length) {
                return 0;
            }
            int end = offset + Ipv6.optionsLength(ip + offset);
            if (end > length || !maySkip(ip, offset + 2, end)) {
                return 0;
            }
            next = Memory.get8(ip + offset);
            offset = end;
        }
        return next == Protocol.ICMPV6 && offset < length ? offset : 0;
    }

    /** Moves the Ethernet and IPv6 headers up to the ICMPv6 message. Its checksum does not cover what is left out. */
    static void remove(Burst burst, int slot, int icmpOffset) {
        int removed = icmpOffset - Ipv6.HEADER;
        Memory.copy(burst.frame(slot), burst.frame(slot) + removed, Ethernet.HEADER + Ipv6.HEADER);
        burst.frames.skip(slot, removed);
        Memory.put8(burst.packet(slot) + Ipv6.NEXT_HEADER, Protocol.ICMPV6);
        Memory.put16(burst.packet(slot) + Ipv6.PAYLOAD_LENGTH, burst.packetLength(slot) - Ipv6.HEADER);
    }

    private static boolean maySkip(long ip, int from, int end) {
        int option = from;
        while (option < end && Memory.get8(ip + option) >>> 6 == 0) {
            if (Memory.get8(ip + option) == PAD_1) {
                option++;
            } else {
                option += 2 + (option + 1 < end ? Memory.get8(ip + option + 1) : 0);
            }
        }
        return option == end;
    }
}
