package io.ribway.perf.forwarding;

import io.ribway.perf.host.Machine;
import io.ribway.perf.host.Pages;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.traffic.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Finds l3fwd's fastest settings for a workload on this machine: first the burst, then the kind of lookup. */
final class Tuning {
    /** The best of several short turns is the one that was least disturbed. */
    private static final int TURNS = 4;

    private record Trial(L3fwd.Settings settings, double mpps) {}

    private final Setup setup;
    private final Workload workload;
    private final Pages pages;
    private final List<Trial> trials = new ArrayList<>();

    Tuning(Setup setup, Workload workload, Pages pages) {
        this.setup = setup;
        this.workload = workload;
        this.pages = pages;
    }

    L3fwd.Settings fastest(L3fwdBuild build, List<Integer> bursts) throws IOException, InterruptedException {
        for (int burst : bursts) {
            attempt(new L3fwd.Settings(build.program(burst, setup::tell), burst, false));
        }
        if (Machine.cpuInfo("flags").contains("avx512f")) {
            attempt(new L3fwd.Settings(best().program(), best().burst(), true));
        }
        return best();
    }

    String describe() {
        return trials.stream()
                .map(trial ->
                        String.format(Locale.ROOT, "%s: %.1f", trial.settings().describe(), trial.mpps()))
                .collect(Collectors.joining("; ", "Its trials, in Mpps: ", "."));
    }

    private void attempt(L3fwd.Settings settings) throws IOException, InterruptedException {
        setup.tell("trying l3fwd with " + settings.describe());
        double best = 0;
        try (L3fwd l3fwd = L3fwd.start(settings, workload, setup.cpu(), pages)) {
            for (int turn = 0; turn < TURNS; turn++) {
                best = Math.max(
                        best, l3fwd.turn(setup.window().dividedBy(TURNS)).mpps());
            }
        }
        trials.add(new Trial(settings, best));
    }

    private L3fwd.Settings best() {
        return Collections.max(trials, Comparator.comparingDouble(Trial::mpps)).settings();
    }
}
