package io.ribway.fib.ip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrefixTest {
    @ParameterizedTest
    @CsvSource({
        "192.0.2.77/0, 0.0.0.0/0, 255.255.255.255",
        "192.0.2.77/26, 192.0.2.64/26, 192.0.2.127",
        "192.0.2.77/32, 192.0.2.77/32, 192.0.2.77",
        "2001:db8::1/0, ::/0, ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff",
        "2001:db8:0:3::1/63, 2001:db8:0:2::/63, 2001:db8:0:3:ffff:ffff:ffff:ffff",
        "2001:db8:0:3::1/64, 2001:db8:0:3::/64, 2001:db8:0:3:ffff:ffff:ffff:ffff",
        "2001:db8:0:3:c000::/65, 2001:db8:0:3:8000::/65, 2001:db8:0:3:ffff:ffff:ffff:ffff",
        "2001:db8::1/128, 2001:db8::1/128, 2001:db8::1"
    })
    void clearsHostBitsAndSpansFirstToLast(String text, String canonical, String last) {
        Prefix prefix = Prefix.parse(text);

        assertThat(prefix).hasToString(canonical).isEqualTo(Prefix.parse(canonical));
        assertThat(prefix.last()).hasToString(last);
        assertThat(List.of(prefix.first(), prefix.last())).allMatch(prefix::contains);
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.64/26, 192.0.2.63",
        "192.0.2.64/26, 192.0.2.128",
        "0.0.0.0/0, ::",
        "::/0, 0.0.0.0",
        "2001:db8::/65, 2001:db8::8000:0:0:0",
        "2001:db8::1/128, 2001:db8::"
    })
    void doesNotContainNeighboursOrTheOtherFamily(String prefix, String address) {
        assertThat(Prefix.parse(prefix).contains(IpAddress.parse(address))).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.0, expected ADDRESS/LENGTH",
        "192.0.2.0/, expected ADDRESS/LENGTH",
        "192.0.2.0/-1, expected ADDRESS/LENGTH",
        "::/99999999999, expected ADDRESS/LENGTH",
        "192.0.2.0/33, '0 to 32, not 33'",
        "::/129, '0 to 128, not 129'",
        "192.0.2/24, is not an IP address"
    })
    void refusesMalformedTextWithTheCause(String text, String cause) {
        assertThatThrownBy(() -> Prefix.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void sortsRightBeforeThePrefixesInsideIt() {
        Stream<String> texts = Stream.of("10.0.0.0/8", "10.0.0.0/9", "10.1.0.0/16", "128.0.0.0/1", "::/0", "::1/128");

        assertThat(texts.map(Prefix::parse)).isSorted();
    }
}
