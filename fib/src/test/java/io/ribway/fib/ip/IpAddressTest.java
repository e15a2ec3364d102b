package io.ribway.fib.ip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IpAddressTest {
    @ParameterizedTest
    @CsvSource({
        "0.0.0.0, 0.0.0.0",
        "255.255.255.255, 255.255.255.255",
        "0:0:0:0:0:0:0:0, ::",
        "0::1, ::1",
        "2001:0DB8:0:0:0:0:0:0, 2001:db8::",
        "2001:db8::1:1:1:1:1, 2001:db8:0:1:1:1:1:1",
        "2001:0:0:1:0:0:0:1, 2001:0:0:1::1",
        "2001:db8:0:0:1:0:0:1, 2001:db8::1:0:0:1",
        "1:2:3:4:5:6:7::, 1:2:3:4:5:6:7:0",
        "1:2:3:4:5:6:192.0.2.1, 1:2:3:4:5:6:c000:201",
        "64:ff9b::192.0.2.1, 64:ff9b::c000:201"
    })
    void printsTheCanonicalForm(String text, String canonical) {
        assertThat(IpAddress.parse(text)).hasToString(canonical);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "10.1",
                "1.2.3.4.5",
                "1.2.3.",
                "1..2.3",
                "256.0.0.1",
                "01.2.3.4",
                "-1.2.3.4",
                " 1.2.3.4",
                "1.2.3.\u0664",
                "localhost",
                ":",
                ":::",
                "1::2::3",
                ":1::2",
                "1::2:",
                "1:2:3:4:5:6:7",
                "1:2:3:4:5:6:7:8:9",
                "1:2:3:4::5:6:7:8",
                "12345::",
                "g::",
                "fe80::1%eth0",
                "1.2.3.4::",
                "::1.2.3",
                "::1.2.3.4:5",
                "1:2:3:4:5:6:7:1.2.3.4"
            })
    void refusesMalformedTextAndQuotesIt(String text) {
        assertThatThrownBy(() -> IpAddress.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith("'" + text + "' is not an IP address");
    }

    @Test
    void textAndBytesAgreeWithTheJdk() throws UnknownHostException {
        Random random = new Random(61);
        for (int i = 0; i < 5000; i++) {
            Family family = i % 4 == 0 ? Family.IPV4 : Family.IPV6;
            ByteBuffer bytes = ByteBuffer.allocate(family.bytes());
            while (bytes.hasRemaining()) {
                bytes.putShort((short) (random.nextBoolean() ? 0 : random.nextInt(0xffff)));
            }
            IpAddress address = IpAddress.read(family, bytes, 0);

            assertThat(address.toBytes()).isEqualTo(bytes.array());
            assertThat(InetAddress.ofLiteral(address.toString()).getAddress()).isEqualTo(bytes.array());
            assertThat(IpAddress.parse(address.toString())).isEqualTo(address);
            assertThat(IpAddress.parse(InetAddress.getByAddress(bytes.array()).getHostAddress()))
                    .isEqualTo(address);
        }
    }

    @Test
    void aMappedAddressStaysIpv6() {
        assertThat(IpAddress.parse("::ffff:192.0.2.1")).isEqualTo(IpAddress.ipv6(0, 0xffff_c000_0201L));
    }

    @ParameterizedTest
    @CsvSource({
        "0.0.0.0, unspecified",
        "0.1.2.3, ''",
        "127.255.0.1, loopback",
        "169.254.0.1, link-local unicast",
        "223.255.255.255, unicast",
        "224.0.0.0, multicast",
        "239.255.255.255, multicast",
        "240.0.0.0, ''",
        "::, unspecified",
        "::1, loopback",
        "febf::1, link-local unicast",
        "fec0::1, unicast",
        "ff02::1, multicast"
    })
    void knowsItsKind(String text, String kinds) {
        IpAddress address = IpAddress.parse(text);

        assertThat(address.isUnspecified()).isEqualTo(kinds.contains("unspecified"));
        assertThat(address.isLoopback()).isEqualTo(kinds.contains("loopback"));
        assertThat(address.isLinkLocal()).isEqualTo(kinds.contains("link-local"));
        assertThat(address.isMulticast()).isEqualTo(kinds.contains("multicast"));
        assertThat(address.isUnicast()).isEqualTo(kinds.contains("unicast"));
    }

    @Test
    void sortsByFamilyAndThenAsUnsignedNumbers() {
        assertThat(Stream.of("1.0.0.0", "128.0.0.0", "::1", "::8000:0:0:0", "1::", "8000::")
                        .map(IpAddress::parse))
                .isSorted();
    }

    @Test
    void anIpv4AddressWithMoreBitsIsRefused() {
        assertThatThrownBy(() -> new IpAddress(Family.IPV4, 1, 0)).hasMessageContaining("only 32 bits");
    }
}
