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
        CompletableFuture<Boolean> sleeper =
                CompletableFuture.supplyAsync(() -> alarm.await(TimeUnit.HOURS.toNanos(1)));
        Thread.sleep(100);
        assertThat(sleeper).isNotDone();
        alarm.raise();
        assertThat(sleeper.get(1, TimeUnit.MINUTES)).isTrue();
    }
}
