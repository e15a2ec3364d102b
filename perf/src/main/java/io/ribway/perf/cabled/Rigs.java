package io.ribway.perf.cabled;

import io.ribway.perf.contest.Holdings;
import io.ribway.perf.generator.GeneratorProcess;
import io.ribway.perf.generator.Pacing;
import io.ribway.perf.host.Child;
import io.ribway.perf.host.Pages;
import io.ribway.perf.host.Unavailable;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.peer.L3fwdLauncher;
import io.ribway.perf.peer.Settings;
import io.ribway.perf.router.Configs;
import io.ribway.perf.router.RouterProcess;
import io.ribway.perf.traffic.Traffic;
import io.ribway.perf.traffic.Workload;
import io.ribway.testbeds.lab.Lab;
import io.ribway.testbeds.lab.LabException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sets up each kind of router in the same way. The workloads have the same routes.
 *
 * @param reflected whether frames pass through Ribway and l3fwd many times
 */
record Rigs(Setup setup, Medium medium, List<Workload> workloads, int generatorCpu, Pages pages, boolean reflected) {
    /** Ribway's pools for two DPDK ports. */
    private static final long RIBWAY_BYTES = RouterProcess.memoryBytes(0);
    /** The buffers in l3fwd's AF_XDP rings. */
    private static final int HELD_FRAMES = 8192;

    /** What Ribway and so many l3fwds take of huge pages, with their generators and one for Linux. */
    static long memoryBytes(List<Workload> workloads, int peers) {
        return RIBWAY_BYTES
                + peers * L3fwdLauncher.memoryBytes(workloads.getFirst().routes(), HELD_FRAMES)
                + (peers + 2) * GeneratorProcess.memoryBytes(workloads);
    }

    Rig ribway() throws IOException, InterruptedException, Unavailable {
        setup.tell("starting Ribway");
        try (Holdings holdings = new Holdings()) {
            Wiring wiring = medium.wire(lab(holdings));
            GeneratorProcess generator = generator(wiring, holdings);
            List<String> options =
                    new ArrayList<>(wiring.ribwayOptions(setup.cpu(), pages.ealArguments(2 * RIBWAY_BYTES)));
            options.add("--routes=" + workloads.getFirst().routeFile());
            Path directory = Files.createTempDirectory(workloads.getFirst().directory(), "ribway");
            RouterProcess router = holdings.add(
                    RouterProcess.start(wiring.routerLauncher(), directory, Configs.router(List.of()), options));
            return ready("Ribway", generator, router.child(), holdings);
        } catch (LabException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    Rig l3fwd(Settings settings) throws IOException, InterruptedException {
        try (Holdings holdings = new Holdings()) {
            Wiring wiring = medium.wire(lab(holdings));
            GeneratorProcess generator = generator(wiring, holdings);
            L3fwdLauncher launcher = new L3fwdLauncher(setup, workloads.getFirst(), HELD_FRAMES, pages);
            Child router = holdings.add(
                    launcher.start(settings, wiring.routerLauncher(), link -> wiring.l3fwdDevice(link, settings)));
            return ready("l3fwd " + settings, generator, router, holdings);
        } catch (LabException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    Rig linux() throws IOException, InterruptedException {
        setup.tell("loading the table into Linux");
        try (Holdings holdings = new Holdings()) {
            VethWiring wiring = new VethWiring(lab(holdings));
            wiring.forwardInKernel(workloads.getFirst().routes(), setup.cpu());
            GeneratorProcess generator = generator(wiring, Pacing.onePass(wiring.window()), holdings);
            return ready("Linux", generator, null, holdings);
        } catch (LabException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private static Lab lab(Holdings holdings) {
        Lab lab = new Lab();
        holdings.add(lab::close);
        return lab;
    }

    private GeneratorProcess generator(Wiring wiring, Holdings holdings) throws IOException {
        return generator(wiring, reflected ? Pacing.REFLECTED : Pacing.onePass(wiring.window()), holdings);
    }

    private GeneratorProcess generator(Wiring wiring, Pacing pacing, Holdings holdings) throws IOException {
        return holdings.add(new GeneratorProcess(
                wiring.generatorLauncher(), wiring.memifSocket(), pacing, generatorCpu, pages, workloads));
    }

    private Rig ready(String name, GeneratorProcess generator, @Nullable Child router, Holdings holdings)
            throws IOException, InterruptedException {
        Traffic first = workloads.getFirst().traffic();
        Rig.awaitForwarding(name, generator, first);
        if (router != null) {
            router.pause();
        }
        return new Rig(name, generator, router, first, holdings.handOver());
    }
}
