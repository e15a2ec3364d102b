package io.ribway.cli.manage;

import io.ribway.cli.command.CommandLines;
import io.ribway.cli.command.Console;
import io.ribway.cli.command.Refusal;
import io.ribway.cli.remote.Managed;
import io.ribway.control.config.NextHops;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.config.StaticInstance;
import io.ribway.control.source.RouteLine;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import io.ribway.yang.Configuration;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ribway route add}. */
@Command(
        name = "add",
        description = "Adds a static route to the running configuration.",
        footer = {
            "%nExamples:",
            "  ribway route add 203.0.113.0/24 via 192.0.2.2 backup 198.51.100.2",
            "  ribway route add ::/0 via fe80::1 dev eth0 via fe80::1 dev eth1",
            "  ribway route add 198.18.0.0/15 blackhole"
        })
final class RouteAddCommand extends ChangeCommand {
    private static final String NEW_INSTANCE = "static";

    @Parameters(index = "0", paramLabel = "PREFIX", description = "The destination.")
    private Prefix prefix = Prefix.of(IpAddress.unspecified(Family.IPV4), 0);

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "NEXT-HOP",
            description =
                    "'via ADDRESS [dev NAME]', once or more, and 'backup ADDRESS [dev NAME]', each with an optional"
                            + " 'bfd 50x3' (milliseconds x multiplier); or 'dev NAME';"
                            + " or blackhole, unreachable, prohibit or receive.")
    private List<String> words = new ArrayList<>();

    @Option(
            names = "--instance",
            paramLabel = "NAME",
            description =
                    "The static instance, which is created if need be. Default: the first that feeds the master RIB.")
    private @Nullable String instance;

    @Option(names = "--replace", description = "Replaces the instance's route to the prefix, if it has one.")
    private boolean replace;

    @Override
    protected void checkUsage() {
        nextHops();
    }

    @Override
    protected void serve(Managed router, InputStream attachment, Console console) throws IOException {
        NextHops nextHops = nextHops();
        String comment = "route add " + prefix + " " + String.join(" ", words);
        change(
                router,
                "ribway",
                comment,
                running -> running.addRoute(instanceIn(running), prefix, nextHops, replace),
                console);
    }

    private NextHops nextHops() {
        return CommandLines.parse(spec(), () -> RouteLine.parse(prefix.family(), words));
    }

    private String instanceIn(Configuration running) {
        if (instance != null) {
            return instance;
        }
        List<StaticInstance> all = running.routerConfig().staticInstances();
        String master = RouterConfig.masterRib(prefix.family());
        Optional<String> first = all.stream()
                .filter(each -> each.rib(prefix.family()).equals(master))
                .map(StaticInstance::name)
                .findFirst();
        if (first.isEmpty() && all.stream().anyMatch(each -> each.name().equals(NEW_INSTANCE))) {
            throw new Refusal("no static instance feeds " + master + ". Name one with --instance");
        }
        return first.orElse(NEW_INSTANCE);
    }
}
