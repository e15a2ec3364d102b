package io.ribway.dpdk;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.linux.Cpus;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EalArgumentsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "false|-v|--lcores=0@(2-3) --allow=ffff:ff:1f.7 --no-telemetry --no-huge -m2048 --no-shconf PREFIX",
                "true|-v|--lcores=0@(2-3) --allow=ffff:ff:1f.7 --no-telemetry --in-memory PREFIX",
                "true|-l 1 --no-pci --telemetry --no-huge -m 512|--no-shconf PREFIX",
                "true|-c3 -a 01:00.0 --legacy-mem|--no-telemetry --no-shconf PREFIX",
                "false|--lcores 1 --block=01:00.0 --socket-mem=64 --file-prefix=mine|--no-telemetry",
                "false|--lcores=1 --allow=01:00.0 --in-memory|--no-telemetry PREFIX"
            })
    void defaultsFillInOnlyWhatTheUserLeftOpen(boolean hugePagesAreFree, String user, String defaults) {
        List<String> line = EalArguments.complete(List.of(user.split(" ", -1)), Cpus.parse("2-3"), hugePagesAreFree);

        String prefix = "--file-prefix=ribway-" + ProcessHandle.current().pid();
        assertThat(String.join(" ", line))
                .isEqualTo("ribway --log-level=pmd.net.memif:error --log-level=*:warning "
                        + defaults.replace("PREFIX", prefix) + " " + user);
    }
}
