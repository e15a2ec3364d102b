package io.ribway.yang;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Makes the slips that people make, and changes that are harmless. */
final class Mutator {
    private static final List<JsonElement> NUMBERS = values("""
            [-1, 0, 1, 3, 4, 10, 20, 30, 31, 32, 33, 39, 40, 67, 68, 128, 129, 255, 256, 1279, 1280, 1351, 1501, 3599,
             4094, 4095, 7201, 9001, 9216, 9217, 65535, 65536, 3600001, 4294967295, 4294967296, 1.5,
             99999999999999999999, "+24", "024", " 24 ", "0x18", "24 bits"]""");
    private static final List<JsonElement> IPV4 = values("""
            ["192.0.2.1", "192.0.2.77", "192.0.2.255", "198.51.100.1", "203.0.113.1", "0.0.0.0", "127.0.0.1",
             "224.0.0.5", "240.0.0.1", "169.254.0.1", "192.0.2.256", "192.0.02.1", "192.0.2", "192.0.2.2%eth0",
             "192.0.2.2%vlan10", "192.0.2.2 ", "255.255.0.0", "255.0.255.0", "0.0.0.0/0", "198.18.0.9/24",
             "198.18.9.0/33", "198.18.9.0/024", "198.18.9.0/24", "2001:db8::1"]""");
    private static final List<JsonElement> IPV6 = values("""
            ["2001:DB8:1:0:0:0:0:1", "2001:db8:2::1", "2001:db8:9::1", "::", "::1", "ff02::2", "ff::2", "fe80::7",
             "FEBF::7", "fe80::7%eth0", "fe80::7%eth1", "fe80::7%nope", "fe80::7%vlan10", "fe80::7%", "2001:db8:::1",
             "2001:db8::192.0.2.1", "2001:db8::g", "0::/0", "2001:db8:a::1/48", "2001:db8:3::/064", "2001:db8::/129",
             "2001:db8:f::/48", "2001:0DB8:0003::/64", "192.0.2.1", "02:00:5E:00:53:0A", "01:00:5e:00:00:01",
             "00:00:00:00:00:00", "02:00:5e:00:53", "02-00-5e-00-53-01"]""");
    private static final List<JsonElement> WORDS = values("""
            ["", "eth0", "eth1", "vlan10", "vlan20", "lo", "eth9", "red", "red6", "ipv4-master", "ipv6-master", "main",
             "direct", "static", "1", "2", "receive", "Blackhole", "a\\u001b[2Jb", "a\\tb", "ietf-routing:direct",
             "ietf-routing:static", "ietf-routing:ipv4", "ietf-routing:routing-protocol", "ribway:bgp",
             "ietf-ipv4-unicast-routing:ipv4-unicast", "ietf-ipv6-unicast-routing:ipv6-unicast", "ethernetCsmacd",
             "iana-if-type:ethernetCsmacd", "iana-if-type:l2vlan", "iana-if-type:softwareLoopback",
             "iana-if-type:tunnel", "ietf-interfaces:interface-type", "nowhere:static"]""");
    private static final List<JsonElement> OTHERS = values("""
            [true, false, true, false, "true", "yes", 1, null, [null], []]""");
    private static final List<Sample> STRANGERS = Sample.parse("""
            {"ietf-interfaces:link-up-down-trap-enable": "enabled", "ietf-ip:create-temporary-addresses": false,
             "ietf-routing:static-routes": {}, "ietf-ipv4-unicast-routing:next-hop-list": {}}""").children;

    private final Random random;
    private final List<Sample> originals;

    Mutator(Sample original, long seed) {
        random = new Random(seed);
        originals = original.all().skip(1).toList();
    }

    private static List<JsonElement> values(String json) {
        return JsonParser.parseString(json).getAsJsonArray().asList();
    }

    /** Changes one thing, and says what. */
    String mutate(Sample root) {
        List<Sample> parents = new ArrayList<>();
        root.all().forEach(each -> each.children.forEach(_ -> parents.add(each)));
        Sample parent = pick(parents);
        Sample node = pick(parent.children);
        String where = parent.name + "/" + node.name;
        switch (random.nextInt(node.value == null ? 7 : 16)) {
            case 0, 1 -> {
                parent.children.remove(node);
                return "removed " + where;
            }
            case 2 -> {
                parent.children.add(node.copy());
                return "doubled " + where;
            }
            case 3 -> {
                if (random.nextBoolean()) {
                    node.name = node.name.substring(1) + "x";
                } else {
                    node.module = pick(originals).module;
                }
                return "renamed " + where + " to " + node.module + ":" + node.name;
            }
            case 4, 5 -> {
                Sample graft = graftFor(parent).copy();
                parent.children.add(graft);
                return "added " + graft.name + " to " + parent.name;
            }
            case 6 -> {
                Collections.shuffle(parent.children, random);
                return "shuffled " + parent.name;
            }
            default -> {
                node.value = valueLike(node.value);
                return "set " + where + " to " + node.value;
            }
        }
    }

    /** Mostly a node that stands under a parent of the same name elsewhere. */
    private Sample graftFor(Sample parent) {
        List<Sample> fitting = originals.stream()
                .filter(each -> each.name.equals(parent.name))
                .flatMap(each -> each.children.stream())
                .toList();
        return pick(fitting.isEmpty() || random.nextInt(5) == 0 ? STRANGERS : fitting);
    }

    private JsonElement valueLike(JsonElement old) {
        if (!(old instanceof JsonPrimitive primitive) || primitive.isBoolean() || random.nextInt(12) == 0) {
            return pick(OTHERS);
        }
        if (primitive.isNumber()) {
            return pick(NUMBERS);
        }
        String text = primitive.getAsString();
        return pick(text.matches("[0-9./]{7,}") ? IPV4 : text.matches(".*:.*:.*") ? IPV6 : WORDS);
    }

    private <T> T pick(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }
}
