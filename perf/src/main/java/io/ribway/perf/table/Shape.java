package io.ribway.perf.table;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.Prefix;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How one family's prefixes lay in the Internet's table of 2023. The counts are that table's. The chances are fitted to
 * its numbers of occupied blocks, of prefixes under a shorter one, and of prefixes beside their sibling.
 *
 * @param lengths how many prefixes have each length
 * @param registries the blocks from which addresses are given out
 * @param covered the chance that a run of prefixes starts inside a shorter prefix
 * @param splitAgain the chance that this is one in which a run has started before
 * @param near the chance that any other run starts in the neighbourhood of any earlier prefix
 * @param neighbourhoods their lengths; the longest that can hold the prefix applies
 * @param runGoesOn the chance that a prefix is followed by the next of its length
 */
record Shape(
        Family family,
        NavigableMap<Integer, Integer> lengths,
        List<Prefix> registries,
        double covered,
        double splitAgain,
        double near,
        List<Integer> neighbourhoods,
        double runGoesOn) {
    static final Shape IPV4 = new Shape(
            Family.IPV4,
            counts("""
                    8:16 9:13 10:38 11:103 12:299 13:581 14:1203 15:2100 16:13490 17:8235 18:13798 19:24870 20:42611
                    21:50750 22:108623 23:96510 24:537698 25:20 26:3 27:11 28:18 29:17 30:3 31:3 32:886"""),
            IntStream.rangeClosed(1, 223)
                    .filter(octet -> octet != 10 && octet != 127)
                    .mapToObj(octet -> Prefix.parse(octet + ".0.0.0/8"))
                    .toList(),
            0.35,
            0.1,
            0.965,
            List.of(16),
            0.64);

    static final Shape IPV6 = new Shape(
            Family.IPV6,
            counts("""
                    16:1 19:1 20:16 21:3 22:7 23:8 24:30 25:8 26:15 27:20 28:193 29:4371 30:650 31:284 32:22548 33:2926
                    34:2603 35:1043 36:5996 37:880 38:1617 39:1377 40:13418 41:903 42:2301 43:1001 44:14365 45:1553
                    46:3039 47:3153 48:75488 49:11 50:3 52:1 55:1 56:24 58:20 60:2 64:184 112:2 122:1 124:4 125:9
                    126:19 127:42 128:6"""),
            Stream.of(
                            "2001::/16",
                            "2400::/13",
                            "2408::/14",
                            "2600::/13",
                            "2620::/16",
                            "2800::/13",
                            "2a00::/13",
                            "2a08::/13",
                            "2a10::/14",
                            "2c0f::/16")
                    .map(Prefix::parse)
                    .toList(),
            0.15,
            0.8,
            0.97,
            List.of(32, 40),
            0.55);

    int total() {
        return lengths.values().stream().mapToInt(Integer::intValue).sum();
    }

    private static NavigableMap<Integer, Integer> counts(String pairs) {
        NavigableMap<Integer, Integer> counts = new TreeMap<>();
        for (String pair : pairs.split("\\s+", -1)) {
            String[] parts = pair.split(":", -1);
            counts.put(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
        }
        return counts;
    }
}
