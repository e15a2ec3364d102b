package io.ribway.testbeds.e2e;

import static io.ribway.testbeds.e2e.Labs.host;
import static io.ribway.testbeds.e2e.Labs.on;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.ribway.testbeds.lab.Lab;
import io.ribway.testbeds.lab.LabConfig;
import io.ribway.testbeds.lab.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A PC, a router's box, and neighbours that each serve some addresses. One more neighbour serves all of them, as the
 * repair path. The TTL of a reply tells which has answered.
 */
final class ProtectedNetwork {
    static final int PRIMARY_TTL = 63;
    static final int REPAIR_TTL = 31;
    static final int BFD_INTERVAL_MS = 200;
    static final int BFD_MULTIPLIER = 5;

    /** A neighbour, with addresses behind its IPv4, its global IPv6 and its link-local address, in that order. */
    record Primary(String device, Node host, List<String> served) {}

    final Node box;
    final Node pc;

    private final Node repair;
    private final LabConfig interfaces = new LabConfig().ethernet("lan", on(1)).ethernet("repair", on(2));
    private final Map<String, List<JsonObject>> routes = new LinkedHashMap<>();

    ProtectedNetwork(Lab lab) {
        box = lab.node("router");
        pc = host(box, "lan", 1);
        repair = host(box, "repair", 2);
        repair.run("cd /proc/sys/net; echo %d | tee ipv4/ip_default_ttl ipv6/conf/eth0/hop_limit"
                .formatted(REPAIR_TTL + 1));
    }

    Primary addPrimary(String device, int network, boolean bfd) {
        Node host = host(box, device, network).address("fe80::2/64");
        interfaces.ethernet(device, on(network));
        List<String> served =
                List.of("198.19." + network + ".80", "2001:db8:a" + network + "::80", "2001:db8:b" + network + "::80");
        List<String> hops = List.of("198.18." + network + ".2", "2001:db8:" + network + "::2", "fe80::2");
        for (int i = 0; i < served.size(); i++) {
            String prefix = served.get(i) + (i == 0 ? "/32" : "/128");
            host.address(prefix);
            repair.address(prefix);
            routes.computeIfAbsent(device, _ -> new ArrayList<>()).add(route(prefix, hops.get(i), device, bfd));
        }
        return new Primary(device, host, served);
    }

    /** Writes the configuration, without the routes over some primaries. */
    Path config(Primary... without) {
        List<JsonObject> kept = routes.entrySet().stream()
                .filter(entry -> Stream.of(without).map(Primary::device).noneMatch(entry.getKey()::equals))
                .flatMap(entry -> entry.getValue().stream())
                .toList();
        Map<Boolean, List<JsonObject>> byFamily = kept.stream()
                .collect(Collectors.partitioningBy(
                        route -> route.get("destination-prefix").getAsString().contains(":")));
        JsonObject root = JsonParser.parseString(interfaces.json()).getAsJsonObject();
        root.add(
                "ietf-routing:routing", JsonParser.parseString("""
                {'ribway:wait-to-restore': 500, control-plane-protocols: {control-plane-protocol: [
                    {type: 'ietf-routing:static', name: 'lab', static-routes: {
                        'ietf-ipv4-unicast-routing:ipv4': {route: %s},
                        'ietf-ipv6-unicast-routing:ipv6': {route: %s}}}]}}
                """.formatted(byFamily.get(false), byFamily.get(true))));
        return box.lab().write("protected.json", root.toString());
    }

    /** Waits until each of a primary's addresses answers with this TTL. */
    void awaitReplies(Primary primary, int ttl) {
        primary.served().forEach(address -> pc.await("ping -n -c 1 -W 0.3 " + address, "ttl=" + ttl));
    }

    List<PingStream> streams(Primary primary) {
        return primary.served().stream()
                .map(address -> new PingStream(pc, address))
                .toList();
    }

    /** Runs {@code meanwhile} while a primary's link has carrier but passes no IP packet. */
    static void silence(Primary primary, Runnable meanwhile) {
        primary.host().run("""
                nft 'table inet silence {
                    chain in { type filter hook prerouting priority 0; policy drop; }
                    chain out { type filter hook postrouting priority 0; policy drop; }
                }'""");
        try {
            meanwhile.run();
        } finally {
            primary.host().run("nft delete table inet silence");
        }
    }

    private static JsonObject route(String prefix, String hop, String device, boolean bfd) {
        String session = ", 'ribway:bfd': {interval: %d, multiplier: %d}".formatted(BFD_INTERVAL_MS, BFD_MULTIPLIER);
        String repairHop = prefix.contains(":") ? "2001:db8:2::2" : "198.18.2.2";
        return JsonParser.parseString("""
                {destination-prefix: '%s', next-hop: {next-hop-list: {next-hop: [
                    {index: 'primary', next-hop-address: '%s', outgoing-interface: '%s' %s},
                    {index: 'repair', next-hop-address: '%s', 'ietf-rib-extension:preference': 20}]}}}
                """.formatted(prefix, hop, device, bfd ? session : "", repairHop))
                .getAsJsonObject();
    }
}
