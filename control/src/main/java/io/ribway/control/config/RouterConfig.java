package io.ribway.control.config;

import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All configuration except the static routes, which can be many and so travel as {@link RouteEdit}s.
 *
 * @param ribs the user-defined RIBs by name; the two master RIBs always exist and are not listed
 * @param waitToRestore how long a path that has failed must be back before traffic returns to it
 */
public record RouterConfig(
        @Nullable IpAddress routerId,
        List<InterfaceConfig> interfaces,
        Map<String, Family> ribs,
        List<StaticInstance> staticInstances,
        Duration waitToRestore) {
    public static final Duration DEFAULT_WAIT_TO_RESTORE = Duration.ofSeconds(3);
    public static final RouterConfig EMPTY =
            new RouterConfig(null, List.of(), Map.of(), List.of(), DEFAULT_WAIT_TO_RESTORE);

    /** The most interfaces, of all types together. */
    public static final int MAX_INTERFACES = 4095;

    /** The most Ethernet interfaces. */
    public static final int MAX_PORTS = 64;

    /** The most RIBs of one family, the master among them. */
    public static final int MAX_RIBS = 64;

    public RouterConfig {
        interfaces = List.copyOf(interfaces);
        ribs = Map.copyOf(ribs);
        staticInstances = List.copyOf(staticInstances);
    }

    /** The name of a family's system-controlled default RIB. */
    public static String masterRib(Family family) {
        return family == Family.IPV4 ? "ipv4-master" : "ipv6-master";
    }
}
