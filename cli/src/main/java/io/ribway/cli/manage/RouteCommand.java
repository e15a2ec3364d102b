package io.ribway.cli.manage;

import picocli.CommandLine.Command;

/** {@code ribway route}. */
@Command(
        name = "route",
        description = "Looks up, adds and deletes single routes.",
        footer = {"%nExamples:", "  ribway route get 203.0.113.9", "  ribway route add 203.0.113.0/24 via 192.0.2.2"},
        subcommands = {RouteGetCommand.class, RouteAddCommand.class, RouteDeleteCommand.class})
public final class RouteCommand {}
