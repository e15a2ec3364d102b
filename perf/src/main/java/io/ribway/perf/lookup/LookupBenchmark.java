package io.ribway.perf.lookup;

import static java.util.Objects.requireNonNull;

import io.ribway.fastpath.shared.Tables;
import io.ribway.fib.ip.Family;
import io.ribway.linux.Cpus;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * What JMH's forked JVM runs. Like a forwarder, it only reads tables that another process has filled.
 *
 * <p>Each iteration is a turn. It waits for a byte from {@link Fork}, the ordinal of a {@link Draw}, and answers with
 * its {@link Checksums}.
 */
@State(Scope.Thread)
public class LookupBenchmark {
    @Param("")
    public String tables = "";

    @Param("")
    public String directory = "";

    @Param("IPV4")
    public Family family = Family.IPV4;

    @Param("0")
    public int cpu;

    @Param("0")
    public int port;

    private final Socket turns = new Socket();
    private final List<Pass> passes = new ArrayList<>();
    private @Nullable Pass pass;
    private long full;
    private OptionalLong sampled = OptionalLong.empty();

    /** JMH calls this. */
    public LookupBenchmark() {}

    @Setup(Level.Trial)
    public void open() throws IOException {
        OurFib fib = new OurFib(Tables.open(Path.of(tables)));
        BitSet one = new BitSet();
        one.set(cpu);
        Cpus.pinCurrentThread(one);
        for (Draw draw : Draw.values()) {
            passes.add(new Pass(fib, family, Problem.addressFile(Path.of(directory), draw)));
        }
        turns.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        turns.setTcpNoDelay(true);
        new DataOutputStream(turns.getOutputStream())
                .writeLong(ProcessHandle.current().pid());
    }

    /** The pass that is not timed also fills the caches again, which the other side has taken over. */
    @Setup(Level.Iteration)
    public void awaitTurn() throws IOException {
        int draw = turns.getInputStream().read();
        if (draw < 0) {
            // The benchmark has given up, or was killed.
            Runtime.getRuntime().halt(1);
        }
        pass = passes.get(draw);
        full = pass.run(1);
        sampled = OptionalLong.empty();
    }

    @Benchmark
    public void lookUpAll() {
        long checksum = requireNonNull(pass).run(Checksums.SAMPLE_STRIDE);
        if (sampled.isEmpty()) {
            sampled = OptionalLong.of(checksum);
        } else if (sampled.getAsLong() != checksum) {
            throw new IllegalStateException("two passes over the same addresses gave different results");
        }
    }

    @TearDown(Level.Iteration)
    public void endTurn() throws IOException {
        DataOutputStream out = new DataOutputStream(turns.getOutputStream());
        out.writeLong(full);
        out.writeLong(sampled.orElseThrow());
    }

    @TearDown(Level.Trial)
    public void close() throws IOException {
        // The benchmark looks at this process's pages before it lets go.
        turns.getInputStream().read();
        turns.close();
    }
}
