package io.ribway.testbeds.e2e;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.ribway.testbeds.lab.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** FRR's bfdd, and the zebra that tells it of interfaces. */
final class Frr implements BfdDaemon {
    /** The daemons keep the ids that they start with: a change would cancel the signal that ends them with the lab. */
    private static final String DAEMON = "setpriv --regid frrvty --clear-groups --pdeathsig KILL /usr/lib/frr/%1$s"
            + " -u root -g frrvty -P 0 --log stdout -f $PWD/%1$s.conf -i $PWD/%1$s.pid -z $PWD/zebra.api"
            + " --vty_socket $PWD";

    private final Node host;
    private final List<Ends> sessions;

    Frr(Node host, List<Ends> sessions) {
        this.host = host;
        this.sessions = sessions;
        host.lab().write("zebra.conf", "");
        host.lab().write("bfdd.conf", "");
        host.start(DAEMON.formatted("zebra"));
        host.await("ls", "zebra.vty");
        host.start(DAEMON.formatted("bfdd") + " --bfdctl $PWD/bfdd.sock");
        host.await("ls", "bfdd.vty");
        configure(
                "transmit-interval " + TRANSMIT_MS,
                "receive-interval " + RECEIVE_MS,
                "detect-multiplier " + MULTIPLIER);
    }

    /** Gives the same commands for every session. */
    void configure(String... commands) {
        List<String> lines = new ArrayList<>(List.of("configure", "bfd"));
        for (Ends ends : sessions) {
            lines.add("peer " + ends.router() + " local-address " + ends.host() + " interface eth0");
            lines.addAll(List.of(commands));
            lines.add("exit");
        }
        vtysh(String.join("' -c '", lines));
    }

    @Override
    public List<Session> sessions() {
        return peers("show bfd peers json")
                .map(peer -> new Session(
                        peer.get("status").getAsString().equals("up"),
                        Math.max(number(peer, "transmit-interval"), number(peer, "remote-receive-interval")),
                        number(peer, "remote-detect-multiplier")
                                * Math.max(number(peer, "receive-interval"), number(peer, "remote-transmit-interval"))))
                .toList();
    }

    @Override
    public long failures() {
        return peers("show bfd peers counters json")
                .mapToLong(peer -> number(peer, "session-down"))
                .sum();
    }

    @Override
    public boolean heardAdminDown(Ends ends) {
        return peers("show bfd peers json")
                .filter(peer -> peer.get("peer").getAsString().equals(ends.router()))
                .anyMatch(peer -> peer.get("remote-diagnostic").getAsString().equals("administratively down"));
    }

    private Stream<JsonObject> peers(String command) {
        return JsonParser.parseString(vtysh(command)).getAsJsonArray().asList().stream()
                .map(JsonElement::getAsJsonObject);
    }

    private String vtysh(String command) {
        return host.run("vtysh --vty_socket $PWD -d bfdd -c '" + command + "'");
    }

    private static long number(JsonObject peer, String name) {
        return peer.get(name).getAsLong();
    }
}
