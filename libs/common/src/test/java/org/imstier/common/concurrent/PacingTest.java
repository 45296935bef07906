package org.imstier.common.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ticker;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class PacingTest {
    private static final Duration PERIOD = Duration.ofMillis(1);
    private static final Duration QUICK = Duration.ofNanos(100_000);

    private long now = Duration.ofHours(1).toNanos();
    private long slept;
    private final Pacing pacing = new Pacing(
            PERIOD,
            new Ticker() {
                @Override
                public long read() {
                    return now;
                }
            },
            nanos -> {
                slept += nanos;
                now += nanos;
            });

    @Test
    void theRoundTripsOfSingleCallsAreNotDelayed() {
        for (int call = 0; call < 100; call++) {
            assertThat(turns(20, QUICK)).isZero();
            assertThat(turns(1, Duration.ofMillis(50))).isZero();
        }
    }

    @Test
    void aBusyLoopTurnsOnceInAPeriodUntilItIsQuiet() {
        turns(100, QUICK);

        assertThat(turns(10, QUICK)).isEqualTo(PERIOD.minus(QUICK).multipliedBy(10));
        turns(1, Duration.ofSeconds(1));
        assertThat(turns(10, QUICK)).isZero();
    }

    @Test
    void turnsThatTakeAPeriodAreNotDelayed() {
        turns(100, QUICK);

        assertThat(turns(100, PERIOD)).isZero();
    }

    @CanIgnoreReturnValue
    private Duration turns(int count, Duration each) {
        slept = 0;
        for (int i = 0; i < count; i++) {
            now += each.toNanos();
            pacing.beforeWaiting();
        }
        return Duration.ofNanos(slept);
    }
}
