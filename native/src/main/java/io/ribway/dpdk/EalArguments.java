package io.ribway.dpdk;

import io.ribway.linux.Cpus;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** The command line of DPDK's environment: the user's arguments, after defaults for whatever those leave open. */
final class EalArguments {
    /** Without huge pages. It is only reserved, and holds some 50 pools or 800,000 frames. */
    private static final int ORDINARY_MEMORY_MIB = 2048;

    /** Allowing one device keeps DPDK from probing all the others. No machine has this one. */
    private static final String NO_PCI_DEVICE = "ffff:ff:1f.7";

    private final List<String> user;
    private final List<String> defaults = new ArrayList<>(List.of("ribway"));

    private EalArguments(List<String> user) {
        this.user = user;
    }

    /** DPDK's own threads will run on {@code cpus}. */
    static List<String> complete(List<String> user, BitSet cpus, boolean hugePagesAreFree) {
        EalArguments line = new EalArguments(user);
        // Without shared files, memif would warn on every start that no other DPDK process can attach.
        line.addUnlessGiven("--log-level=pmd.net.memif:error");
        line.addUnlessGiven("--log-level=*:warning");
        line.addUnlessGiven("--lcores=0@(" + Cpus.format(cpus) + ")", "-l", "-c");
        line.addUnlessGiven("--allow=" + NO_PCI_DEVICE, "-a", "-b", "--block", "--no-pci");
        line.addUnlessGiven("--no-telemetry", "--telemetry");
        line.addMemory(hugePagesAreFree);
        line.addUnlessGiven("--file-prefix=ribway-" + ProcessHandle.current().pid());
        return Stream.concat(line.defaults.stream(), user.stream()).toList();
    }

    private void addMemory(boolean hugePagesAreFree) {
        boolean wantsHugePages = given("--huge-dir", "--huge-unlink", "--socket-mem", "--socket-limit", "--in-memory");
        boolean ordinary = given("--no-huge") || !(hugePagesAreFree || wantsHugePages);
        if (ordinary) {
            addUnlessGiven("--no-huge");
            addUnlessGiven("-m" + ORDINARY_MEMORY_MIB, "-m");
        }
        // Whoever names the files wants them, to share them with other DPDK processes.
        if (given("--file-prefix", "--proc-type", "--in-memory")) {
            return;
        }
        if (ordinary || given("--legacy-mem", "--huge-dir", "--huge-unlink")) {
            addUnlessGiven("--no-shconf");
        } else {
            defaults.add("--in-memory");
        }
    }

    private void addUnlessGiven(String argument, String... rivals) {
        if (!given(argument.replaceFirst("=.*", "")) && !given(rivals)) {
            defaults.add(argument);
        }
    }

    private boolean given(String... options) {
        return Stream.of(options).anyMatch(option -> user.stream().anyMatch(word -> spells(word, option)));
    }

    private static boolean spells(String word, String option) {
        return word.equals(option) || word.startsWith(option.startsWith("--") ? option + "=" : option);
    }
}
