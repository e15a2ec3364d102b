package io.ribway.cli.show;

import io.ribway.cli.remote.Managed;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code ribway show drops}. */
@Command(
        name = "drops",
        description = "Shows where the received packets went, with a counter for each reason to drop one.",
        footer = {"%nExample:", "  ribway show drops --all"})
final class ShowDrops extends View<PacketCounts> {
    @Option(names = "--all", description = "Lists the reasons that have not occurred as well.")
    private boolean all;

    @Override
    PacketCounts snapshot(Managed router) {
        return PacketCounts.of(router.channel());
    }

    @Override
    void print(PacketCounts counts, PrintWriter out) {
        counts.print(out, all);
    }
}
