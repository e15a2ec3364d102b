package io.ribway.perf.failover;

import io.ribway.perf.host.Unavailable;
import io.ribway.perf.measure.Measurement;
import io.ribway.perf.measure.Setup;
import io.ribway.testbeds.drill.Drill;
import io.ribway.testbeds.drill.Plan;
import io.ribway.testbeds.drill.Scenario;
import io.ribway.testbeds.result.Figure;
import io.ribway.testbeds.result.Result;
import io.ribway.testbeds.result.Series;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Runs the drills that have targets, beside Linux and FRR, on a table as large as the benchmark's. */
public final class Failover implements Measurement {
    private static final Set<Scenario> WITH_TARGETS =
            EnumSet.of(Scenario.CARRIER, Scenario.SILENT, Scenario.RESTORATION, Scenario.RESTART);

    @Override
    public String name() {
        return "failover";
    }

    @Override
    public Result measure(Setup setup, Path directory) throws Unavailable {
        // The first fault after start is compared with the later ones, so it counts as no round.
        Plan plan = new Plan(WITH_TARGETS, setup.table().prefixes().size(), setup.rounds() + 1, setup.cpu(), true);
        Optional<String> lack = plan.lack();
        if (lack.isPresent()) {
            throw new Unavailable("its lab needs " + lack.get());
        }
        return merge(Drill.run(plan, setup.progress()).results());
    }

    /** One result, whose figures and notes say which drill they are from. */
    Result merge(List<Result> drills) {
        List<Figure> figures = new ArrayList<>();
        List<Series> series = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        for (Result drill : drills) {
            for (Figure each : drill.figures()) {
                String key = drill.name() + "-" + each.key();
                String label = drill.name() + ": " + each.label();
                figures.add(new Figure(key, label, each.value(), each.unit(), each.spread(), each.target()));
            }
            if (drill.name().contains(Scenario.CARRIER.toString())) {
                drill.series().forEach(each -> series.add(new Series(drill.name(), each.unit(), each.values())));
            }
            drill.notes().forEach(note -> notes.add(drill.name() + ": " + note));
        }
        return Result.measured(name(), figures, series, notes);
    }
}
