package io.ribway.control.link;

import static java.util.Objects.requireNonNull;

import io.ribway.control.config.ChangeRefusedException;
import io.ribway.control.config.InterfaceConfig;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.forwarder.ForwarderClient;
import io.ribway.control.forwarder.Inheritance;
import io.ribway.control.forwarder.Requests;
import io.ribway.fastpath.port.PortException;
import io.ribway.fastpath.port.PortSpec;
import io.ribway.fastpath.shared.PortTable;
import io.ribway.fib.ip.MacAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The ports that are open in the forwarder, by the name of their Ethernet interface. */
final class Ports {
    /** An open port. */
    static final class OpenPort {
        final int number;
        final String description;
        final MacAddress mac;
        final int mtu;
        long linkChanges;

        private final Requests.Opened opened;
        private final boolean inherited;

        private OpenPort(Requests.Opened opened, boolean inherited, PortTable table) {
            this.opened = opened;
            this.inherited = inherited;
            number = opened.number();
            description = opened.description();
            mac = table.mac(number);
            mtu = table.mtu(number);
            linkChanges = table.linkChanges(number);
        }

        boolean hasCarrier() {
            return PortTable.isUp(linkChanges);
        }
    }

    private final ForwarderClient forwarder;
    private final Inheritance inheritance;
    private final Function<String, PortSpec> specs;
    private final Map<String, OpenPort> open = new HashMap<>();

    Ports(ForwarderClient forwarder, Inheritance inheritance, Function<String, PortSpec> specs) {
        this.inheritance = inheritance;
        this.forwarder = forwarder;
        this.specs = specs;
    }

    /** The port that carries an interface's frames; null for a loopback. */
    @Nullable
    OpenPort of(InterfaceConfig config) {
        String name = carrierOf(config);
        return name == null ? null : open.get(name);
    }

    /** Opens the ports that {@code config} needs and that are not open yet, and checks every MTU against its port. */
    void openFor(RouterConfig config) throws ChangeRefusedException {
        Map<String, Integer> mtus = new LinkedHashMap<>();
        for (InterfaceConfig each : config.interfaces()) {
            String name = carrierOf(each);
            if (name != null) {
                mtus.merge(name, largestMtu(each), Math::max);
            }
        }
        for (Map.Entry<String, Integer> wanted : mtus.entrySet()) {
            String name = wanted.getKey();
            OpenPort port = open.containsKey(name) ? open.get(name) : open(name, wanted.getValue());
            if (wanted.getValue() > port.mtu) {
                throw new ChangeRefusedException("interface " + name + ": its port was opened with the MTU " + port.mtu
                        + ". For " + wanted.getValue() + ", remove the interface and add it again, or restart");
            }
        }
    }

    /** Closes the ports that {@code config} does not need. */
    void retainFor(RouterConfig config) {
        Set<String> needed = new HashSet<>();
        config.interfaces().forEach(each -> needed.add(carrierOf(each)));
        for (String name : List.copyOf(open.keySet())) {
            if (!needed.contains(name)) {
                OpenPort port = requireNonNull(open.remove(name));
                if (port.inherited && !forwarder.hasPublished()) {
                    // The first configuration was refused, and the old tables still forward through this port.
                    inheritance.giveBack(port.opened);
                } else {
                    forwarder.requests().closePort(port.number);
                }
            }
        }
    }

    /** Moves each port whose carrier has changed one step towards what the forwarder sees. */
    boolean followCarrier() {
        boolean changed = false;
        for (OpenPort port : open.values()) {
            long now = forwarder.channel().ports().linkChanges(port.number);
            if (now != port.linkChanges) {
                // A link that has flapped since the last look goes through the other state first.
                port.linkChanges = PortTable.isUp(now) == port.hasCarrier() ? now - 1 : now;
                changed = true;
            }
        }
        return changed;
    }

    private OpenPort open(String name, int mtu) throws ChangeRefusedException {
        PortSpec spec = specs.apply(name);
        Requests.Opened inherited = inheritance.claimPort(spec).orElse(null);
        try {
            Requests.Opened opened =
                    inherited != null ? inherited : forwarder.requests().openPort(freeNumber(), spec, mtu);
            OpenPort port =
                    new OpenPort(opened, inherited != null, forwarder.channel().ports());
            open.put(name, port);
            return port;
        } catch (PortException e) {
            throw new ChangeRefusedException("interface " + name + ": " + e.getMessage(), e);
        }
    }

    private int freeNumber() throws PortException {
        return IntStream.range(0, PortTable.SIZE)
                .filter(number -> !inheritance.usesPort(number))
                .filter(number -> open.values().stream().noneMatch(port -> port.number == number))
                .findFirst()
                .orElseThrow(() -> new PortException("all " + PortTable.SIZE
                        + " ports are in use. Remove interfaces in one change, and add others in the next"));
    }

    private static int largestMtu(InterfaceConfig config) {
        return config.ip().values().stream()
                .mapToInt(ip -> ip.mtu().orElse(0))
                .max()
                .orElse(0);
    }

    private static @Nullable String carrierOf(InterfaceConfig config) {
        return switch (config.link()) {
            case InterfaceConfig.Ethernet _ -> config.name();
            case InterfaceConfig.Vlan vlan -> vlan.parent();
            case InterfaceConfig.Loopback _ -> null;
        };
    }
}
