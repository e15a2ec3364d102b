package io.ribway.perf.cabled;

import io.ribway.fib.ip.Family;
import io.ribway.perf.contest.Conditions;
import io.ribway.perf.contest.Contest;
import io.ribway.perf.contest.Holdings;
import io.ribway.perf.contest.Sheet;
import io.ribway.perf.generator.Pacing;
import io.ribway.perf.host.Machine;
import io.ribway.perf.host.Pages;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.measure.Measurement;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.peer.Selection;
import io.ribway.perf.peer.Settings;
import io.ribway.perf.traffic.Traffic;
import io.ribway.perf.traffic.Workload;
import io.ribway.testbeds.result.Figure;
import io.ribway.testbeds.result.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The rate at which one core forwards what a generator sends flat out: Ribway, l3fwd and, over veth, Linux. */
public record Throughput(Medium medium, Family family, Conditions conditions, Selection selection)
        implements Measurement {
    @Override
    public String name() {
        return medium + "-" + family.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public boolean onlyWhenAsked() {
        return true;
    }

    @Override
    public Result measure(Setup setup, Path directory) throws IOException, InterruptedException, Unavailable {
        int generatorCpu = Machine.otherCpu(setup.cpu());
        List<Workload> workloads =
                medium.workloads(setup, family, conditions.traffic(), conditions.destinations(), directory);
        Sheet sheet = new Sheet();
        sheet.note(
                "The router runs on CPU %d. The generator, on CPU %d, keeps a fixed number of frames underway. %s",
                setup.cpu(), generatorCpu, medium.describe());
        try (Pages pages = conditions.pages(Rigs.memoryBytes(workloads, selection.most()), sheet);
                Holdings running = new Holdings()) {
            Rigs rigs = new Rigs(setup, medium, workloads, generatorCpu, pages, medium == Medium.VETH);
            Rig ours = running.add(rigs.ribway());
            List<Rig> peers = new ArrayList<>();
            for (Settings settings : selection.choose(setup, rigs::l3fwd, medium == Medium.VETH, sheet)) {
                peers.add(running.add(rigs.l3fwd(settings)));
            }
            List<Rig> all = new ArrayList<>(List.of(ours));
            all.addAll(peers);
            if (medium == Medium.VETH) {
                all.add(running.add(rigs.linux()));
                sheet.note(
                        "The generator's end turns each frame back until it has passed Ribway or l3fwd %d times, so"
                                + " their CPU is the limit. Linux forwards it once, in soft interrupts that RPS steers"
                                + " to that CPU.",
                        Pacing.REFLECTED.passes());
            }
            for (Workload workload : workloads) {
                compete(setup, workload, all, peers, sheet);
            }
        }
        return sheet.result(name());
    }

    /** Of {@code all}, Ribway is the first, and over veth Linux is the last. */
    private void compete(Setup setup, Workload workload, List<Rig> all, List<Rig> peers, Sheet sheet)
            throws IOException, InterruptedException {
        Traffic traffic = workload.traffic();
        setup.tell(traffic + " traffic");
        sheet.note("%s.", traffic.label(workload.describe()));
        all.forEach(rig -> rig.changeTo(traffic));
        Contest contest = Contest.hold(setup, all);
        contest.compare(all.getFirst(), peers, traffic, sheet);
        if (medium == Medium.VETH) {
            sheet.rates(traffic.key("linux"), traffic.label("Linux"), contest.of(all.getLast()));
            sheet.add(Figure.median(
                    traffic.key("linux-ratio"),
                    traffic.label("Ribway / Linux"),
                    contest.of(all.getFirst()).over(contest.of(all.getLast())),
                    ""));
        }
        all.forEach(rig -> sheet.note("%s", rig.describe()));
    }
}
