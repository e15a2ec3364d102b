package io.ribway.perf.generator;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the generator's process is started with.
 *
 * @param memifSocket where the router listens; without it, the links are network devices, driven with AF_XDP
 * @param captures for each kind of traffic, a file for each link
 */
record Brief(int cpu, Pacing pacing, @Nullable String memifSocket, boolean hugePages, List<List<String>> captures) {}
