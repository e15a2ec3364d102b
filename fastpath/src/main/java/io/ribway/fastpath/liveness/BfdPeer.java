package io.ribway.fastpath.liveness;

import io.ribway.fastpath.shared.BfdTable;
import io.ribway.fastpath.shared.BfdTable.Order;
import io.ribway.fastpath.shared.BfdTable.Report;
import io.ribway.fastpath.shared.BfdTable.Wide;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.shared.Liveness;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fastpath.wire.Bfd;
import io.ribway.fastpath.wire.Checksum;
import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fastpath.wire.Ipv4;
import io.ribway.fastpath.wire.Ipv6;
import io.ribway.fastpath.wire.Memory;
import io.ribway.fastpath.wire.Protocol;
import io.ribway.fastpath.wire.Udp;
import io.ribway.fib.ip.Family;
import io.ribway.fib.path.Action;
import io.ribway.fib.path.Adjacencies;

/** One slot of the {@link BfdTable}: ties a session to its neighbour (RFC 5881), and to the shared memory. */
final class BfdPeer {
    private static final int DATAGRAM = Udp.HEADER + Bfd.BYTES;

    final BfdSession session = new BfdSession();

    private final int slot;
    private final Channel channel;
    private final BfdTable table;
    private final HoldDown holdDown = new HoldDown();

    /** The last that was known, so that the session goes on while the neighbour's entry is in doubt or gone. */
    private long peerMac;

    BfdPeer(int slot, Channel channel) {
        this.slot = slot;
        this.channel = channel;
        table = channel.bfd();
    }

    /** Follows the control thread's order, and returns whether the slot is in use. */
    boolean readOrder() {
        int id = table.get(slot, Order.ID);
        if (id != 0 && id != session.id) {
            session.start(id);
            holdDown.reset();
            peerMac = 0;
            table.set(slot, Wide.SENT, 0);
            table.set(slot, Wide.RECEIVED, 0);
            table.set(slot, Report.FAILURES, 0);
        }
        session.id = id;
        if (id != 0) {
            session.configure(
                    table.get(slot, Order.INTERVAL_US),
                    table.get(slot, Order.MULTIPLIER),
                    table.get(slot, Order.RETIRING) != 0);
        }
        return id != 0;
    }

    /** The slot is in use. */
    void receive(long message, long nowNs) {
        int yourId = Memory.get32(message + Bfd.YOUR_ID);
        if (yourId == 0 || yourId == session.id) {
            session.receive(message, nowNs);
            table.set(slot, Wide.RECEIVED, table.get(slot, Wide.RECEIVED) + 1);
        }
    }

    /** Publishes the session's state, sends what is due, and returns when it next needs to be called. */
    long serve(Tables tables, Transmitter transmitter, long nowNs) {
        int liveness = report(nowNs);
        while (nowNs >= session.transmitDueNs()) {
            send(tables, transmitter);
            session.sent(nowNs);
        }
        boolean waiting = liveness == Liveness.DOUBTFUL;
        long dueNs = Math.min(session.transmitDueNs(), session.detectionDueNs());
        return waiting ? Math.min(dueNs, holdDown.releaseNs()) : dueNs;
    }

    private int report(long nowNs) {
        int liveness = holdDown.update(session.verdict != Liveness.DEAD, nowNs, channel.waitToRestoreNs());
        update(Report.LIVENESS, liveness);
        boolean changed = update(Report.VERDICT, session.verdict);
        if (changed && session.verdict == Liveness.DEAD) {
            channel.noteBfdFailure(nowNs);
            table.set(slot, Report.FAILURES, table.get(slot, Report.FAILURES) + 1);
        }
        update(Report.PEER_STATE, session.peerState);
        update(Report.DIAGNOSTIC, session.diagnostic);
        update(Report.PEER_ID, session.peerId);
        table.set(slot, Wide.TRANSMIT_NS, session.transmitNs());
        table.set(slot, Wide.DETECTION_NS, session.detectionNs());
        changed |= update(Report.STATE, session.state);
        changed |= update(Report.ID, session.id);
        if (changed) {
            table.announceReport();
            channel.controlAlarm().raise();
        }
        return liveness;
    }

    private boolean update(Report field, int value) {
        boolean differs = table.get(slot, field) != value;
        if (differs) {
            table.set(slot, field, value);
        }
        return differs;
    }

    private void send(Tables tables, Transmitter transmitter) {
        int egress = table.get(slot, Order.INTERFACE);
        Family family = table.get(slot, Order.FAMILY) == Family.IPV4.ordinal() ? Family.IPV4 : Family.IPV6;
        Adjacencies adjacencies = tables.fib().adjacencies();
        int neighbor =
                adjacencies.find(egress, family, table.get(slot, Wide.PEER_HIGH), table.get(slot, Wide.PEER_LOW));
        long known = Action.mac(adjacencies.action(neighbor));
        peerMac = known == 0 ? peerMac : known;
        if (peerMac == 0 || !tables.interfaces().has(egress, InterfaceTable.enabledFlag(family))) {
            return;
        }
        int header = family == Family.IPV4 ? Ipv4.HEADER : Ipv6.HEADER;
        long frame = transmitter.prepare(egress, Ethernet.HEADER + header + DATAGRAM);
        if (frame != Transmitter.NO_BUFFER) {
            Ethernet.putAddresses(frame, peerMac, tables.interfaces().mac(egress));
            long pseudoHeader = family == Family.IPV4 ? putIpv4(frame) : putIpv6(frame);
            long udp = frame + Ethernet.HEADER + header;
            Memory.put16(udp + Udp.SOURCE_PORT, Bfd.FIRST_SOURCE_PORT + slot);
            Memory.put16(udp + Udp.DESTINATION_PORT, Bfd.PORT);
            Memory.put16(udp + Udp.LENGTH, DATAGRAM);
            Memory.put16(udp + Udp.CHECKSUM, 0);
            session.write(udp + Udp.HEADER);
            Memory.put16(udp + Udp.CHECKSUM, Udp.finish(pseudoHeader + Checksum.sum(udp, DATAGRAM)));
            table.set(slot, Wide.SENT, table.get(slot, Wide.SENT) + 1);
        }
        transmitter.originate(egress);
    }

    /** Returns the sum of the pseudo-header. */
    private long putIpv4(long frame) {
        long ip = frame + Ethernet.HEADER;
        Memory.put16(frame + Ethernet.TYPE, Ethernet.TYPE_IPV4);
        Memory.put32(ip, (Ipv4.PLAIN << 24) | (Ipv4.NETWORK_CONTROL << 16) | (Ipv4.HEADER + DATAGRAM));
        Memory.put32(ip + Ipv4.IDENTIFICATION, Ipv4.DONT_FRAGMENT);
        Memory.put32(ip + Ipv4.TTL, (Bfd.HOP_LIMIT << 24) | (Protocol.UDP << 16));
        Memory.put32(ip + Ipv4.SOURCE, (int) (table.get(slot, Wide.SOURCE_HIGH) >>> Integer.SIZE));
        Memory.put32(ip + Ipv4.DESTINATION, (int) (table.get(slot, Wide.PEER_HIGH) >>> Integer.SIZE));
        Memory.put16(ip + Ipv4.CHECKSUM, Checksum.finish(Checksum.sum(ip, Ipv4.HEADER)));
        return Ipv4.pseudoHeaderSum(ip, Protocol.UDP, DATAGRAM);
    }

    private long putIpv6(long frame) {
        long ip = frame + Ethernet.HEADER;
        Memory.put16(frame + Ethernet.TYPE, Ethernet.TYPE_IPV6);
        Memory.put32(ip, Ipv6.PLAIN | (Ipv4.NETWORK_CONTROL << 20));
        Memory.put32(ip + Ipv6.PAYLOAD_LENGTH, (DATAGRAM << 16) | (Protocol.UDP << 8) | Bfd.HOP_LIMIT);
        Memory.put64(ip + Ipv6.SOURCE, table.get(slot, Wide.SOURCE_HIGH));
        Memory.put64(ip + Ipv6.SOURCE + Long.BYTES, table.get(slot, Wide.SOURCE_LOW));
        Memory.put64(ip + Ipv6.DESTINATION, table.get(slot, Wide.PEER_HIGH));
        Memory.put64(ip + Ipv6.DESTINATION + Long.BYTES, table.get(slot, Wide.PEER_LOW));
        return Ipv6.pseudoHeaderSum(ip, Protocol.UDP, DATAGRAM);
    }
}
