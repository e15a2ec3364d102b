package io.ribway.control.forwarder;

import io.ribway.fastpath.port.PortSpec;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.path.Action;
import io.ribway.fib.path.Adjacencies;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What an earlier control process left in the forwarder: open ports, and tables that say which interfaces, addresses
 * and neighbours there were. With these a new one builds its own tables so that the swap loses no packet. It is empty
 * for a new forwarder, and once it has been closed.
 */
public final class Inheritance implements AutoCloseable {
    private final Requests requests;
    private final List<Requests.Opened> unclaimed;
    private @Nullable Tables tables;

    private Inheritance(Requests requests, @Nullable Tables tables) {
        this.requests = requests;
        this.tables = tables;
        unclaimed = new ArrayList<>(requests.adoptPorts());
    }

    public static Inheritance from(Requests requests) throws IOException {
        Path file = requests.locateTables().orElse(null);
        return new Inheritance(requests, file == null ? null : Tables.open(file));
    }

    /** Takes the open port of a device, if there is one. */
    public Optional<Requests.Opened> claimPort(PortSpec spec) {
        Optional<Requests.Opened> found =
                unclaimed.stream().filter(port -> port.spec().equals(spec)).findFirst();
        found.ifPresent(unclaimed::remove);
        return found;
    }

    /** Puts back a port that was claimed for a configuration that was then refused. */
    public void giveBack(Requests.Opened port) {
        unclaimed.add(port);
    }

    public boolean usesPort(int number) {
        return unclaimed.stream().anyMatch(port -> port.number() == number);
    }

    /** The number that an interface had, or {@link InterfaceTable#NONE}. */
    public int interfaceOn(int port, int vlan) {
        return tables == null ? InterfaceTable.NONE : tables.interfaces().find(port, vlan);
    }

    public boolean usesInterface(int index) {
        return tables != null
                && interfaceOn(
                                tables.interfaces().port(index),
                                tables.interfaces().vlan(index))
                        == index;
    }

    /** Whether the router has been answering for an address, which therefore needs no second detection. */
    public boolean holds(int interfaceIndex, IpAddress address) {
        if (tables == null) {
            return false;
        }
        Adjacencies adjacencies = tables.fib().adjacencies();
        return Action.isOwn(
                adjacencies.action(adjacencies.find(interfaceIndex, address.family(), address.high(), address.low())));
    }

    /** Hears each address that had an adjacency, with its {@link Action}. */
    public void forEachAdjacency(ObjLongConsumer<IpAddress> action) {
        if (tables != null) {
            tables.fib().adjacencies().forEach(action);
        }
    }

    /** Closes the ports that nobody claimed. The new tables must be in use by now. */
    @Override
    public void close() {
        unclaimed.forEach(port -> requests.closePort(port.number()));
        unclaimed.clear();
        if (tables != null) {
            tables.close();
            tables = null;
        }
    }
}
