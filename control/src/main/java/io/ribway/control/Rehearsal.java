package io.ribway.control;

import io.ribway.control.config.ChangeRefusedException;
import io.ribway.control.config.ConfigChange;
import io.ribway.control.config.InterfaceAddress;
import io.ribway.control.config.InterfaceConfig;
import io.ribway.control.config.IpConfig;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.packet.IpPacket;
import io.ribway.control.packet.LinkMessages;
import io.ribway.control.packet.Packets;
import io.ribway.control.packet.Packets.Envelope;
import io.ribway.fastpath.port.memory.MemoryPort;
import io.ribway.fastpath.wire.Protocol;
import io.ribway.fib.FibCapacity;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Takes a private router through what the control thread does, so that the JVM has loaded and linked that code before
 * the first real packet. Otherwise the first ICMP error comes so late that traceroute has stopped waiting for it.
 */
public final class Rehearsal {
    private static final FibCapacity SMALL = new FibCapacity(1, 256, 256, 64, 64);
    private static final MacAddress HOST_MAC = MacAddress.parse("02:00:00:00:01:00");
    private static final String LINK = "rehearsal";
    private static final int ROUNDS = 100;

    private Rehearsal() {}

    public static void run() throws IOException {
        SteppedRouter.Options options = new SteppedRouter.Options(1, SMALL, true, Instant.EPOCH, line -> {});
        try (SteppedRouter stepped = new SteppedRouter(options)) {
            stepped.router().apply(configuration());
            MemoryPort port = stepped.ports().port(LINK);
            for (int round = 0; round < ROUNDS; round++) {
                port.setLinkUp(round % 20 != 19);
                for (Family family : Family.values()) {
                    packets(family).forEach(packet -> port.inject(0, packet.toFrame(port.mac(), HOST_MAC)));
                }
                port.inject(
                        0, LinkMessages.arpRequest(port.mac(), HOST_MAC, node(Family.IPV4, 2), node(Family.IPV4, 1)));
                stepped.advance(Duration.ofSeconds(1));
            }
        } catch (ChangeRefusedException e) {
            throw new IllegalStateException(e);
        }
    }

    private static ConfigChange configuration() {
        Map<Family, IpConfig> ip = new EnumMap<>(Family.class);
        for (Family family : Family.values()) {
            List<InterfaceAddress> addresses = List.of(new InterfaceAddress(node(family, 1), family.bits() - 8));
            ip.put(
                    family,
                    new IpConfig(true, OptionalInt.empty(), RouterConfig.masterRib(family), addresses, Map.of()));
        }
        InterfaceConfig link = new InterfaceConfig(LINK, new InterfaceConfig.Ethernet(), true, ip, 1, null);
        return new ConfigChange(new RouterConfig(null, List.of(link), Map.of(), List.of(), Duration.ZERO), List.of());
    }

    /** From host 2: a solicitation, an echo, a probe for the router, and probes that expire or find no neighbour. */
    private static List<IpPacket> packets(Family family) {
        IpAddress router = node(family, 1);
        IpAddress host = node(family, 2);
        byte[] echo = new byte[Long.BYTES];
        echo[0] = (byte) (family == Family.IPV4 ? 8 : 128);
        List<IpPacket> packets = new ArrayList<>();
        if (family == Family.IPV6) {
            packets.add(LinkMessages.neighborSolicitation(host, HOST_MAC, router, router));
        }
        packets.add(Packets.icmp(new Envelope(host, router, 1, 0), echo));
        packets.add(Packets.ip(new Envelope(host, router, 1, 0), Protocol.UDP, new byte[Long.BYTES]));
        packets.add(Packets.icmp(new Envelope(host, node(family, 3), 1, 0), echo));
        packets.add(Packets.icmp(new Envelope(host, node(family, 3), 2, 0), echo));
        return packets;
    }

    private static IpAddress node(Family family, int number) {
        return IpAddress.parse((family == Family.IPV4 ? "192.0.2." : "2001:db8::") + number);
    }
}
