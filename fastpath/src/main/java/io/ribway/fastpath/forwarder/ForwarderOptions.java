package io.ribway.fastpath.forwarder;

import io.ribway.linux.Cpus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * What a forwarder process is started with.
 *
 * @param channel the shared memory, with a lane for each of {@code cpus}
 * @param spin whether idle workers keep polling rather than sleep
 */
public record ForwarderOptions(Path channel, BitSet cpus, boolean spin, List<String> ealArguments) {
    private static final int FIXED = 3;

    /** Keeps the calling thread, and those that it starts, off the workers' CPUs, if there is any other. */
    public void stayOffWorkerCpus() {
        BitSet others = Cpus.allowed();
        others.andNot(cpus);
        if (!others.isEmpty()) {
            Cpus.pinCurrentThread(others);
        }
    }

    public List<String> toArguments() {
        List<String> arguments = new ArrayList<>(List.of(channel.toString(), Cpus.format(cpus), String.valueOf(spin)));
        arguments.addAll(ealArguments);
        return arguments;
    }

    static ForwarderOptions parse(List<String> arguments) {
        return new ForwarderOptions(
                Path.of(arguments.get(0)),
                Cpus.parse(arguments.get(1)),
                Boolean.parseBoolean(arguments.get(2)),
                arguments.subList(FIXED, arguments.size()));
    }
}
