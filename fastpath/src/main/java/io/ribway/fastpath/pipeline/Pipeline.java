package io.ribway.fastpath.pipeline;

import static java.util.Objects.requireNonNull;

import io.ribway.fastpath.liveness.Transmitter;
import io.ribway.fastpath.port.Port;
import io.ribway.fastpath.port.PortQueue;
import io.ribway.fastpath.shared.Channel;
import io.ribway.fastpath.shared.Command;
import io.ribway.fastpath.shared.Counters;
import io.ribway.fastpath.shared.Distribution;
import io.ribway.fastpath.shared.Drop;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.shared.Lane;
import io.ribway.fastpath.shared.PortTable;
import io.ribway.fastpath.shared.Ring;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fastpath.shared.TapTable;
import io.ribway.fastpath.shared.Total;
import io.ribway.fastpath.tap.PacketTap;
import io.ribway.fastpath.wire.Memory;
import io.ribway.fib.ip.Family;
import java.util.Map;
import java.util.Set;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/**
 * One worker's stages over one set of ports and tables. When either changes, the supervisor builds a new pipeline and
 * hands it over, so that nothing in here is shared or changes under the worker.
 */
public final class Pipeline {
    private static final int COMMANDS_PER_CYCLE = 16;
    private static final int HOST_FRAMES_PER_CYCLE = 16;

    private final @Nullable PortQueue[] queues = new PortQueue[PortTable.SIZE];
    private final boolean[] unfinishedChecksums = new boolean[PortTable.SIZE];
    private final int[] polled;
    private final Ring commands;
    private final Ring.Handler onCommand = this::onCommand;
    private final Ring fromHost;
    private final Ring.Handler onHostFrame = this::onHostFrame;
    private final InterfaceTable interfaces;
    private final Counters counters;
    private final Distribution bursts;
    private final Burst burst = new Burst(queues);
    private final TapTable taps;
    private final Witness witness;
    private final EthernetInput ethernet;
    private final Ipv4Input ipv4;
    private final Ipv6Input ipv6;
    private final Forward forward;
    private final Output output;

    /** Takes the open ports by their numbers in the {@link PortTable}, and the numbers of those to read. */
    public Pipeline(
            int worker,
            Channel channel,
            NanoClock clock,
            Punter punter,
            Outboxes outboxes,
            @Nullable HostPolicer policer,
            Tables tables,
            Map<Integer, Port> ports,
            Set<Integer> receiving) {
        ports.forEach((number, port) -> {
            queues[number] = port.queue(worker);
            unfinishedChecksums[number] = port.receivesUnfinishedChecksums();
        });
        polled = receiving.stream().mapToInt(Integer::intValue).toArray();
        Lane lane = channel.lanes().get(worker);
        commands = lane.commands();
        fromHost = channel.fromHost();
        interfaces = tables.interfaces();
        counters = lane.counters();
        bursts = lane.bursts();

        taps = channel.taps();
        witness = new Witness(burst, tables, new PacketTap(taps, worker), clock);
        Exits exits = new Exits(burst, counters, witness, punter, policer);
        output = new Output(burst, queues, interfaces, channel, outboxes, counters, witness, exits);
        Context context = new Context(
                burst,
                tables.fib(),
                interfaces,
                channel.ports(),
                channel.bfd(),
                lane.bfd(),
                counters,
                witness,
                exits,
                outboxes,
                output);
        HostInput host = new HostInput(context);
        LocalInput local = new LocalInput(context, host);
        ipv4 = new Ipv4Input(context, local, host);
        forward = new Forward(context, local);
        ipv6 = new Ipv6Input(context, local, forward);
        ethernet = new EthernetInput(context, ipv4, ipv6, host);
    }

    /** Serves the control thread and each port once, and returns how many frames that was. */
    public int poll(long nowNs) {
        burst.nowNs = nowNs;
        int work = commands.poll(onCommand, COMMANDS_PER_CYCLE);
        for (int port : polled) {
            requireNonNull(queues[port]).receive(burst.frames);
            int received = burst.frames.count;
            if (received > 0) {
                work += received;
                counters.add(Total.RECEIVED, received);
                bursts.record(received);
                burst.port = port;
                burst.unfinishedChecksums = unfinishedChecksums[port];
                if (taps.isOn(nowNs)) {
                    witness.arrived();
                }
                ethernet.process();
                route();
            }
        }
        return work;
    }

    /** Sends some of what the twins have sent, and returns how many frames that was. Only one worker calls it. */
    public int pollHost() {
        return fromHost.poll(onHostFrame, HOST_FRAMES_PER_CYCLE);
    }

    /** For the worker to send with between two polls. */
    public Transmitter transmitter() {
        return output;
    }

    private void route() {
        if (ipv4.batch.count > 0) {
            ipv4.lookUp();
            finishChecksums(ipv4.batch, Family.IPV4);
            forward.process(ipv4.batch, Family.IPV4);
        }
        if (ipv6.batch.count > 0) {
            ipv6.lookUp();
            finishChecksums(ipv6.batch, Family.IPV6);
            forward.process(ipv6.batch, Family.IPV6);
        }
        output.flush();
        if (burst.tapped) {
            witness.end();
        }
    }

    private void finishChecksums(Batch batch, Family family) {
        if (burst.unfinishedChecksums) {
            ChecksumFinisher.finish(burst, batch, family);
        }
    }

    private void onCommand(int type, int interfaceIndex, int unused, long frame, int length) {
        if (type == Command.SEND.ordinal()) {
            send(interfaceIndex, frame, length);
        } else {
            release(interfaceIndex, frame, length);
        }
    }

    private void onHostFrame(int type, int egress, int unused, long frame, int length) {
        // The interface may have gone while the frame was in the ring.
        if (interfaces.find(interfaces.port(egress), interfaces.vlan(egress)) == egress) {
            send(egress, frame, length);
        } else {
            counters.add(Total.ORIGINATED_LOST, 1);
        }
    }

    private void send(int egress, long frame, int length) {
        long copy = output.prepare(egress, length);
        if (copy != Transmitter.NO_BUFFER) {
            Memory.copy(frame, copy, length);
        }
        output.originate(egress);
    }

    /** A held packet goes the whole way again, since its route may have changed while it waited. */
    private void release(int ingress, long frame, int length) {
        counters.add(Total.HELD, -1);
        burst.port = interfaces.port(ingress);
        burst.unfinishedChecksums = false;
        burst.frames.count = 0;
        if (queues[burst.port] == null) {
            counters.add(Drop.INTERFACE_DISABLED, 1);
        } else if (!burst.pool().allocate(burst.frames, length)) {
            counters.add(Drop.NO_BUFFER, 1);
        } else {
            Memory.copy(frame, burst.frame(0), length);
            burst.ingress[0] = ingress;
            burst.sharedIngress = ingress;
            if (taps.isOn(burst.nowNs)) {
                witness.resumed();
            }
            ethernet.sortUnicast(0);
            route();
        }
    }
}
