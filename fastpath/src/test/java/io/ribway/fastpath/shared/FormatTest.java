package io.ribway.fastpath.shared;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribway.linux.Mapping;
import java.io.IOException;
import java.lang.foreign.ValueLayout;
import org.junit.jupiter.api.Test;

class FormatTest {
    @Test
    void memoryOfAnotherVersionOrOfAnotherKindIsRefused() throws IOException {
        try (Channel channel = Channel.create(1);
                Mapping same = Mapping.openShared(channel.path())) {
            same.segment().setAtIndex(ValueLayout.JAVA_INT, 1, Format.VERSION + 1);
            assertThatThrownBy(() -> Channel.open(channel.path()))
                    .hasMessage(
                            "the shared memory has version %d, but this release uses %d",
                            Format.VERSION + 1, Format.VERSION);
            same.segment().setAtIndex(ValueLayout.JAVA_INT, 0, 0);
            assertThatThrownBy(() -> Channel.open(channel.path()))
                    .hasMessageEndingWith("is not Ribway's shared memory");
        }
    }

    @Test
    void aChannelIsNotTakenForTables() {
        try (Channel channel = Channel.create(1)) {
            assertThatThrownBy(() -> Tables.open(channel.path())).hasMessageEndingWith("is not Ribway's shared memory");
        }
    }
}
