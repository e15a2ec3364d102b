package io.ribway.testbeds.drill.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.util.HashSet;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrefixesTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 1001, 300_000})
    void prefixesAreDistinctAndHeldByTheReceiverAndTheLastGetsPackets(int count) {
        Prefixes table = new Prefixes(count);
        List<Prefix> prefixes = table.stream().map(Prefix::parse).toList();
        List<Prefix> held = Prefixes.COVERING.stream().map(Prefix::parse).toList();
        List<IpAddress> destinations = table.destinations().stream()
                .map(address -> IpAddress.parse(address.getHostAddress()))
                .toList();

        assertThat(new HashSet<>(prefixes)).hasSize(count);
        assertThat(prefixes).allMatch(prefix -> held.stream().anyMatch(range -> range.contains(prefix.last())));
        assertThat(destinations)
                .allMatch(address -> prefixes.stream().anyMatch(prefix -> prefix.contains(address)))
                .anyMatch(prefixes.getLast()::contains);
    }
}
