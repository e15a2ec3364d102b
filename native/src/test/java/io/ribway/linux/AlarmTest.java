package io.ribway.linux;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class AlarmTest {
    private final Alarm alarm = new Alarm();

    @Test
    void isHeardOnceHoweverOftenItWasRaised() {
        assertThat(alarm.await(1000)).isFalse();
        alarm.raise();
        alarm.raise();
        assertThat(alarm.await(1000)).isTrue();
        assertThat(alarm.await(1000)).isFalse();
    }

    @Test
    void endsASleepOfAnHour() throws Exception {
        assertWakes(alarm, alarm);
    }

    @Test
    void isHeardThroughAnotherMappingOfItsMemory() throws Exception {
        try (Mapping one = Mapping.createShared("test", Alarm.BYTES);
                Mapping other = Mapping.openShared(one.path())) {
            assertWakes(new Alarm(one.segment()), new Alarm(other.segment()));
        }
    }

    private static void assertWakes(Alarm raised, Alarm alarm) throws Exception {
        CompletableFuture<Boolean> sleeper =
                CompletableFuture.supplyAsync(() -> alarm.await(TimeUnit.HOURS.toNanos(1)));
        Thread.sleep(100);
        assertThat(sleeper).isNotDone();
        raised.raise();
        assertThat(sleeper.get(1, TimeUnit.MINUTES)).isTrue();
    }
}
