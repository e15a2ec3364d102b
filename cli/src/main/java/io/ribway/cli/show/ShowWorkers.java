package io.ribway.cli.show;

import io.ribway.cli.command.TextTable;
import io.ribway.cli.remote.Managed;
import io.ribway.fastpath.shared.Lane;
import io.ribway.fastpath.shared.Total;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code ribway show workers}. */
@Command(
        name = "workers",
        description = "Shows each worker's CPU, packets and cycles, and what the forwarder's JVM has allocated and"
                + " collected.",
        footer = {"%nExample:", "  ribway show workers"})
final class ShowWorkers extends View<ShowWorkers.Snapshot> {
    record Row(int worker, int cpu, long received, long cycles, long allocatedBytes, long lastSwitchoverNs) {}

    record Snapshot(List<Row> workers, long collections) {}

    @Override
    Snapshot snapshot(Managed router) {
        List<Row> rows = new ArrayList<>();
        router.cpus().stream().forEach(cpu -> {
            Lane lane = router.channel().lanes().get(rows.size());
            rows.add(new Row(
                    rows.size(),
                    cpu,
                    lane.counters().get(Total.RECEIVED),
                    lane.cycles(),
                    lane.allocatedBytes(),
                    lane.switchoverNs()));
        });
        return new Snapshot(rows, router.channel().collections());
    }

    @Override
    void print(Snapshot snapshot, PrintWriter out) {
        TextTable table = new TextTable("WORKER", "CPU", "RECEIVED", "CYCLES", "ALLOCATED BYTES", "LAST SWITCHOVER NS");
        snapshot.workers()
                .forEach(row -> table.add(
                        row.worker(),
                        row.cpu(),
                        row.received(),
                        row.cycles(),
                        row.allocatedBytes(),
                        row.lastSwitchoverNs()));
        table.print(out);
        out.println("garbage collections: " + snapshot.collections());
    }
}
