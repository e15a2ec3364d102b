package io.ribway.perf.traffic;

import io.ribway.cli.command.Refusal;
import io.ribway.fastpath.capture.CaptureWriter;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.perf.table.Addresses;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/**
 * One family's routes, and a capture file for each link whose packets those routes all forward.
 *
 * @param frames in both files together
 * @param secondShare the share of them that a plain longest match sends out by the second link
 */
public record Workload(Family family, Routes routes, Path directory, int frames, double secondShare) {
    private static final int MOST_DRAWS = 10_000;

    /** Each destination is a random address in a prefix that is drawn evenly from the table. */
    public static Workload write(Family family, Routes routes, int destinations, long seed, Path directory)
            throws IOException {
        List<Prefix> prefixes = routes.prefixes();
        if (prefixes.isEmpty()) {
            throw new Refusal("the table has no " + family + " prefix");
        }
        Random random = new Random(seed);
        int perLink = Math.ceilDiv(destinations, Link.values().length);
        int bySecond = 0;
        for (Link link : Link.values()) {
            try (CaptureWriter capture = CaptureWriter.create(capture(directory, link))) {
                for (int frame = 0; frame < perLink; frame++) {
                    IpAddress destination = draw(prefixes, random);
                    capture.write(frame, Frames.of(link, destination));
                    bySecond += routes.match(destination).orElseThrow() == Link.ETH1 ? 1 : 0;
                }
            }
        }
        int frames = perLink * Link.values().length;
        return new Workload(family, routes, directory, frames, (double) bySecond / frames);
    }

    /** The arguments for a DPDK device that replays the link's file for ever, and counts and frees what it sends. */
    public String device(Link link) {
        return "net_pcap" + link.ordinal() + ",rx_pcap=" + capture(directory, link) + ",infinite_rx=1";
    }

    static Path capture(Path directory, Link link) {
        return directory.resolve(link.interfaceName() + ".pcap");
    }

    private static IpAddress draw(List<Prefix> prefixes, Random random) {
        for (int attempt = 0; attempt < MOST_DRAWS; attempt++) {
            IpAddress address = Addresses.within(prefixes.get(random.nextInt(prefixes.size())), random);
            if (isForwarded(address)) {
                return address;
            }
        }
        throw new Refusal("the table's prefixes hold no addresses to which a router forwards");
    }

    private static boolean isForwarded(IpAddress address) {
        int firstByte = Byte.toUnsignedInt(address.toBytes()[0]);
        boolean reserved = firstByte == 0 || (address.family() == Family.IPV4 && firstByte >= 240);
        return address.isUnicast()
                && !reserved
                && !address.isLoopback()
                && !address.isLinkLocal()
                && !Link.isOnLink(address);
    }
}
