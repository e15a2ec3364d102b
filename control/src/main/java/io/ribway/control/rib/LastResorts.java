package io.ribway.control.rib;

import io.ribway.fib.ip.Prefix;
import java.util.function.Consumer;

/**
 * Finds the routes over doubtful paths that must be used all the same, because no sound route of the same or a shorter
 * prefix would take their traffic. So a link that has come back waits to be restored only where waiting costs nothing.
 */
final class LastResorts {
    private LastResorts() {}

    /** One pass over the table in prefix order, made only while some path is in doubt. */
    static void mark(RouteTable routes, Consumer<Route> changed) {
        Prefix cover = null;
        for (Route best : routes.heads()) {
            if (cover != null && !cover.contains(best.prefix.first())) {
                cover = null;
            }
            for (Route route = best; route != null && cover == null; route = route.worse) {
                if (route.isSound() && !route.paths.resolution.legs().isEmpty()) {
                    cover = route.prefix;
                }
            }
            for (Route route = best; route != null; route = route.worse) {
                boolean lastResort = cover == null && route.paths.resolution.doubtful();
                if (route.lastResort != lastResort) {
                    route.lastResort = lastResort;
                    changed.accept(route);
                }
            }
        }
    }
}
