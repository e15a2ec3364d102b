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
        String description;
        MacAddress mac;

        /** What an interface has that configures none: the device's, or the largest that is configured on the port. */
        int mtu;

        /** Counts the changes of the MAC address and the MTU. */
        int revision;

        long linkChanges;
        private final Requests.Opened opened;
        private final boolean inherited;

        private OpenPort(Requests.Opened opened, boolean inherited, PortTable table) {
            this.opened = opened;
            this.inherited = inherited;
            number = opened.number();
            description = opened.description();
            mac = table.mac(number);
            linkChanges = table.linkChanges(number);
        }

        /** Takes in what may have changed since the port was first opened. */
        private void refresh(Requests.Opened latest, PortTable table) {
            int latestMtu = Math.max(table.ownMtu(number), latest.mtu());
            if (latestMtu != mtu || !table.mac(number).equals(mac)) {
                revision++;
            }
            description = latest.description();
            mac = table.mac(number);
            mtu = latestMtu;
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

    /** Opens the ports that {@code config} needs, and those again that are open with too small an MTU. */
    void openFor(RouterConfig config) throws ChangeRefusedException {
        Map<String, Integer> mtus = mtusOf(config);
        List<String> missing =
                mtus.keySet().stream().filter(name -> !open.containsKey(name)).toList();
        forwarder.requests().expectPorts(missing.stream().map(specs).toList());
        for (String name : missing) {
            open(name, requireNonNull(mtus.get(name)));
        }
        // This comes last, since it is the one step that disturbs what runs.
        for (Map.Entry<String, Integer> wanted : mtus.entrySet()) {
            raiseMtu(wanted.getKey(), wanted.getValue());
        }
    }

    /** Gives each port the MTU that follows from {@code config}. */
    void follow(RouterConfig config) {
        mtusOf(config).forEach((name, mtu) -> {
            OpenPort port = requireNonNull(open.get(name));
            forwarder.requests().needMtu(port.number, mtu);
            refresh(port);
        });
    }

    /** Closes the ports that {@code config} does not need. */
    void retainFor(RouterConfig config) {
        Set<String> needed = mtusOf(config).keySet();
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
                refresh(port);
                changed = true;
            }
        }
        return changed;
    }

    private void refresh(OpenPort port) {
        port.refresh(forwarder.requests().port(port.number), forwarder.channel().ports());
    }

    private void raiseMtu(String name, int mtu) throws ChangeRefusedException {
        OpenPort port = requireNonNull(open.get(name));
        if (mtu > forwarder.channel().ports().mtu(port.number)) {
            try {
                forwarder.requests().raiseMtu(port.number, mtu);
            } catch (PortException e) {
                throw refusal(name, e);
            }
            refresh(port);
        }
    }

    private void open(String name, int mtu) throws ChangeRefusedException {
        PortSpec spec = specs.apply(name);
        Requests.Opened inherited = inheritance.claimPort(spec).orElse(null);
        try {
            Requests.Opened opened =
                    inherited != null ? inherited : forwarder.requests().openPort(freeNumber(), spec, mtu);
            OpenPort port =
                    new OpenPort(opened, inherited != null, forwarder.channel().ports());
            open.put(name, port);
        } catch (PortException e) {
            throw refusal(name, e);
        }
    }

    private static ChangeRefusedException refusal(String name, PortException cause) {
        return new ChangeRefusedException("interface " + name + ": " + cause.getMessage(), cause);
    }

    private int freeNumber() throws PortException {
        return IntStream.range(0, PortTable.SIZE)
                .filter(number -> !inheritance.usesPort(number))
                .filter(number -> open.values().stream().noneMatch(port -> port.number == number))
                .findFirst()
                .orElseThrow(() -> new PortException("all " + PortTable.SIZE
                        + " ports are in use. Remove interfaces in one change, and add others in the next"));
    }

    /** For each port that is needed, the largest MTU that is configured on it, or 0. */
    private static Map<String, Integer> mtusOf(RouterConfig config) {
        Map<String, Integer> mtus = new LinkedHashMap<>();
        for (InterfaceConfig each : config.interfaces()) {
            String name = carrierOf(each);
            if (name != null) {
                mtus.merge(name, largestMtu(each), Math::max);
            }
        }
        return mtus;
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
