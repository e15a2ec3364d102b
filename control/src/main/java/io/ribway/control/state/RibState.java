package io.ribway.control.state;

import io.ribway.fib.ip.Family;
import java.util.List;

/**
 * One RIB and its statistics (RFC 9403).
 *
 * @param memoryBytes the heap that the routes take, and the FIB memory that they use
 * @param fibBytes the part of {@code memoryBytes} that is off the heap
 */
public record RibState(
        String name, Family family, boolean isDefault, long memoryBytes, long fibBytes, List<Protocol> protocols) {

    /** The share of one source protocol, named as in {@link RouteState#protocol}. */
    public record Protocol(String protocol, long routes, long activeRoutes, long memoryBytes) {}

    public long routes() {
        return protocols.stream().mapToLong(Protocol::routes).sum();
    }

    public long activeRoutes() {
        return protocols.stream().mapToLong(Protocol::activeRoutes).sum();
    }
}
