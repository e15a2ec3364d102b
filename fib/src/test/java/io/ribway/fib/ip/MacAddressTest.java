package io.ribway.fib.ip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MacAddressTest {
    @Test
    void goesBetweenTextBitsAndBytes() {
        MacAddress address = MacAddress.parse("F2:00:9E:00:53:01");

        assertThat(address.bits()).isEqualTo(0xf200_9e00_5301L);
        assertThat(address).hasToString("f2:00:9e:00:53:01");
        assertThat(MacAddress.read(ByteBuffer.allocate(8).put(2, address.toBytes()), 2))
                .isEqualTo(address);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "02:00:5e:00:53", "02:00:5e:00:53:01:02", "2:0:5e:0:53:1", "02-00-5e-00-53-01"})
    void refusesMalformedTextAndQuotesIt(String text) {
        assertThatThrownBy(() -> MacAddress.parse(text)).hasMessageStartingWith("'" + text + "' is not an Ethernet");
    }

    @ParameterizedTest
    @CsvSource({
        "02:00:5e:00:53:01, true",
        "00:00:00:00:00:00, false",
        "33:33:00:00:00:01, false",
        "ff:ff:ff:ff:ff:ff, false"
    })
    void groupAndZeroAddressesAreNotUnicast(String text, boolean unicast) {
        assertThat(MacAddress.parse(text).isUnicast()).isEqualTo(unicast);
    }

    @Test
    void moreThan48BitsAreRefused() {
        assertThatThrownBy(() -> new MacAddress(1L << 48)).hasMessageContaining("only 48 bits");
    }
}
