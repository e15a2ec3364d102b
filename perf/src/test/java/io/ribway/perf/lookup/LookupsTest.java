package io.ribway.perf.lookup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ribway.cli.command.Refusal;
import io.ribway.fastpath.shared.Tables;
import io.ribway.fib.FibCapacity;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.Prefix;
import io.ribway.linux.Cpus;
import io.ribway.perf.host.Pages;
import io.ribway.perf.host.Tools;
import io.ribway.perf.measure.Setup;
import io.ribway.perf.table.Table;
import io.ribway.testbeds.result.Figure;
import io.ribway.testbeds.result.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LookupsTest {
    private static final int CPU = Cpus.allowed().length() - 1;
    private static final int ADDRESSES = 5003;

    private static Path program;

    @TempDir
    Path directory;

    @BeforeAll
    static void buildThePeer(@TempDir Path build) throws IOException, InterruptedException {
        assumeTrue(Files.isDirectory(Path.of("/usr/include/dpdk")), "libdpdk-dev is not installed");
        assumeTrue(Tools.isInstalled("gcc") && Tools.isInstalled("pkg-config"), "gcc or pkg-config is not installed");
        program = PeerBuild.program(build);
    }

    @Test
    void jmhAndThePeerTakeTurnsAndLeaveNoProcess() throws Exception {
        Setup setup = new Setup(Table.generate(2000, 1), 1, 2, Duration.ofMillis(50), CPU, _ -> {});

        Result result = new Lookups(Family.IPV6, ADDRESSES, false).measure(setup, directory);

        assertThat(result.figures())
                .filteredOn(figure -> figure.target() != null)
                .extracting(Figure::key)
                .containsExactly("random-ratio", "table-ratio", "memory-ratio");
        assertThat(result.series())
                .hasSize(4)
                .allSatisfy(series -> assertThat(series.values()).hasSize(2).allMatch(rate -> rate > 0));
        assertThat(ProcessHandle.current().descendants()).isEmpty();
    }

    @Test
    void everyCallOfThePeerAgreesWithTheFibUntilOneNextHopDiffers() throws Exception {
        Problem problem = Problem.write(Table.generate(500, 1).of(Family.IPV4), ADDRESSES, 1, directory);
        List<Integer> nextHops = new ArrayList<>(problem.nextHops());
        nextHops.set(nextHops.size() - 1, Problem.NEXT_HOPS + 1);
        Checksums right = ours(problem);
        Checksums wrong = ours(new Problem(Family.IPV4, problem.prefixes(), nextHops, ADDRESSES, directory));

        try (Pages pages = Pages.ordinary();
                Peer peer = start(problem, 2, pages)) {
            assertThat(peer.calls())
                    .extracting(Peer.Call::mode)
                    .contains("scalar-macro", "scalar-inline", "scalar-uni");
            for (Peer.Call call : peer.calls()) {
                Checksums theirs = peer.turn(call, Draw.TABLE, Duration.ZERO).checksums();
                assertThat(theirs).as("%s", call).isEqualTo(right);
                assertThatThrownBy(() -> theirs.requireSame(wrong, "rte_fib", Draw.TABLE))
                        .isInstanceOf(Refusal.class)
                        .hasMessageContaining("different next hops");
            }
        }
    }

    @Test
    void thePeersMemoryCountsOnlyTheGroupsThatItsTableNeeds() throws Exception {
        // Three levels below the first lead to both /48s, and the /64 takes two more.
        List<Prefix> prefixes = Stream.of("2001:db8:1::/48", "2001:db8:2::/48", "2001:db8:2:1::/64")
                .map(Prefix::parse)
                .toList();

        try (Pages pages = Pages.ordinary();
                Peer peer = start(Problem.write(prefixes, ADDRESSES, 1, directory), 4, pages)) {
            assertThat(peer.bytesInUse()).isEqualTo((64 << 20) + 5 * 1024);
        }
    }

    private Peer start(Problem problem, int width, Pages pages) throws IOException, InterruptedException {
        return Peer.start(program, problem, width, CPU, pages).orElseThrow();
    }

    private Checksums ours(Problem problem) throws IOException {
        try (Tables tables = Tables.create(FibCapacity.DEFAULT)) {
            OurFib.load(tables, problem);
            Path addresses = Problem.addressFile(directory, Draw.TABLE);
            Pass pass = new Pass(new OurFib(tables), problem.family(), addresses);
            return new Checksums(pass.run(1), pass.run(Checksums.SAMPLE_STRIDE));
        }
    }
}
