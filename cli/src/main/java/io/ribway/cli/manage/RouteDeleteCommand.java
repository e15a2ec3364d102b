package io.ribway.cli.manage;

import io.ribway.cli.command.Console;
import io.ribway.cli.command.Refusal;
import io.ribway.cli.remote.Managed;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.rib.Origin;
import io.ribway.control.state.RouteState;
import io.ribway.control.state.RouterState;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ribway route del}. */
@Command(
        name = "del",
        aliases = "delete",
        description = "Deletes a static route from the running configuration.",
        footer = {"%nExample:", "  ribway route del 203.0.113.0/24"})
final class RouteDeleteCommand extends ChangeCommand {
    @Parameters(paramLabel = "PREFIX", description = "The destination.")
    private Prefix prefix = Prefix.of(IpAddress.unspecified(Family.IPV4), 0);

    @Option(
            names = "--instance",
            paramLabel = "NAME",
            description = "The static instance. Default: the one that gives the master RIB this prefix.")
    private @Nullable String instance;

    @Override
    protected void serve(Managed router, InputStream attachment, Console console) throws IOException {
        String owner = instance == null ? findOwner(router.state()) : instance;
        change(router, "ribway", "route del " + prefix, running -> running.removeRoute(owner, prefix), console);
    }

    private String findOwner(RouterState state) {
        String master = RouterConfig.masterRib(prefix.family());
        List<String> owners = state.routes(master, prefix, null, 1).stream()
                .filter(route ->
                        route.prefix().equals(prefix) && route.protocol().equals(Origin.STATIC))
                .map(RouteState::instance)
                .toList();
        if (owners.isEmpty()) {
            throw new Refusal(master + " has no static route to " + prefix);
        }
        if (owners.size() > 1) {
            throw new Refusal(
                    "the instances " + owners + " each have a route to " + prefix + ". Name one with --instance");
        }
        return owners.getFirst();
    }
}
