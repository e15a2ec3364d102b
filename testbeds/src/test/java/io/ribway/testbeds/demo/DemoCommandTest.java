package io.ribway.testbeds.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.cli.Main;
import io.ribway.cli.command.Console;
import io.ribway.cli.command.Jvm;
import io.ribway.cli.show.PacketCounts;
import io.ribway.fib.ip.IpAddress;
import io.ribway.testbeds.lab.Await;
import io.ribway.testbeds.lab.Job;
import io.ribway.testbeds.lab.Lab;
import io.ribway.testbeds.lab.Node;
import io.ribway.testbeds.lab.Tool;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DemoCommandTest {
    private final StringWriter output = new StringWriter();

    @Test
    void simulatedHostsAutoconfigureAndCrossTheRouter() {
        assertThat(Main.execute(Console.of(output, output), "demo", "--in-memory"))
                .as("%s", output)
                .isZero();

        assertThat(output.toString())
                .contains(
                        "address 2001:db8:1::5eff:fe00:5310",
                        "reply from 2001:db8:2::80, ttl 63",
                        "time exceeded from 198.51.100.1",
                        "50 reached the server over wan");
    }

    @Test
    void aStepThatFailsFailsTheTour() throws IOException {
        try (MemoryNetwork network = new MemoryNetwork()) {
            Network withoutSlaac = new Network() {
                @Override
                public Step autoconfigure() {
                    return network.ping(IpAddress.parse("192.0.2.1"));
                }

                @Override
                public Step ping(IpAddress destination) {
                    return network.ping(destination);
                }

                @Override
                public Step traceroute(IpAddress router, IpAddress destination) {
                    return network.traceroute(router, destination);
                }

                @Override
                public PacketCounts counts() {
                    return network.counts();
                }

                @Override
                public Failover pullCable() {
                    return network.pullCable();
                }
            };

            assertThat(new Tour(new PrintWriter(output)).walk(withoutSlaac)).isFalse();
            assertThat(output.toString()).contains("no answer", "steps FAILED");
        }
    }

    @Test
    void aFailoverThatReachesNoStandbyFails() {
        assertThat(Tour.describe(new Network.Failover(100, 50, 50, 0)).succeeded())
                .isFalse();
    }

    @Test
    void linuxHostsAutoconfigureAndCrossTheRouter() {
        assumeLab();

        assertThat(Main.execute(Console.of(output, output), "demo"))
                .as("%s", output)
                .isZero();

        assertThat(output.toString())
                .contains("proto ra", "64 bytes from 2001:db8:2::80", " 1  198.51.100.1", "the standby over spare");
    }

    @ParameterizedTest
    @ValueSource(strings = {"INT", "KILL"})
    void aSignalLeavesNoProcessAndSoNoNamespace(String signal) {
        assumeLab();
        try (Lab lab = new Lab()) {
            Node outside = lab.node("outside");
            outside.run("mkdir temporary");
            List<String> command = new ArrayList<>(List.of("env", "--default-signal=INT"));
            command.addAll(Jvm.command(Main.class.getName(), List.of("-Djava.io.tmpdir=" + lab.file("temporary"))));
            command.add("demo");
            Job demo = outside.start("ribway demo", command);
            demo.awaitOutput("1. The PC");
            List<String> started = demo.handle()
                    .descendants()
                    .map(process -> "/proc/" + process.pid() + "/ns/net")
                    .toList();
            assertThat(started).as("four namespaces and two JVMs").hasSizeGreaterThanOrEqualTo(6);

            outside.run("kill -" + signal + " " + demo.handle().pid());

            assertThat(demo.await().output()).doesNotContain("Exception");
            Await.until(
                    "the processes to end",
                    () -> started.stream()
                            .filter(path -> Files.exists(Path.of(path)))
                            .toList(),
                    List::isEmpty);
            if (signal.equals("INT")) {
                assertThat(lab.file("temporary")).isEmptyDirectory();
            }
        }
    }

    private static void assumeLab() {
        Lab.lack(Tool.PING, Tool.TRACEROUTE).ifPresent(lack -> Assumptions.abort("needs " + lack));
    }
}
