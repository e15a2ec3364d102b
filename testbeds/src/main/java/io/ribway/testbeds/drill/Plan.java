package io.ribway.testbeds.drill;

import io.ribway.testbeds.lab.Lab;
import io.ribway.testbeds.lab.Tool;
import java.util.Optional;
import java.util.Set;

/**
 * What to drill.
 *
 * @param cpu the worker's
 * @param compare whether to drill Ribway with one prefix, Linux and FRR as well
 */
public record Plan(Set<Scenario> scenarios, int prefixes, int repeats, int cpu, boolean compare) {
    /** What this machine lacks for it, in words that follow "needs". A missing FRR only costs its own figures. */
    public Optional<String> lack() {
        return Lab.lack(Tool.NFT, Tool.BIRD);
    }
}
