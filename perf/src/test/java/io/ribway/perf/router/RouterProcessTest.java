package io.ribway.perf.router;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribway.fib.ip.Prefix;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RouterProcessTest {
    @Test
    void withoutDpdkTheRoutesAreActiveOverLoopbacks(@TempDir Path directory) throws Exception {
        String config = Configs.routerWithoutPorts(List.of(Prefix.parse("203.0.113.0/24")));
        try (RouterProcess router = RouterProcess.start(directory, config, List.of("--idle=sleep"))) {
            router.requireActive("static", 1);
            assertThatThrownBy(() -> router.requireActive("static", 2)).hasMessageContaining("1 active static routes");
        }
    }
}
