package org.imstier.common.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ticker;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class PacingTest {
    private static final Duration QUICK = Duration.ofNanos(100_000);

    private long now = Duration.ofHours(1).toNanos();
    private long slept;
    private final Pacing pacing = new Pacing(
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
    void theRoundTripsOfSingleCallsAreNotDelayed() throws Exception {
        for (int call = 0; call < 100; call++) {
            assertThat(turns(20, QUICK, false)).isZero();
            assertThat(turns(1, Duration.ofMillis(50), false)).isZero();
        }
    }

    @Test
    void aBusyLoopTurnsOnceInAPeriodUntilItIsQuiet() throws Exception {
        turns(100, QUICK, false);

        assertThat(turns(10, QUICK, false)).isEqualTo(Pacing.PERIOD.minus(QUICK).multipliedBy(10));
        turns(1, Duration.ofSeconds(1), false);
        assertThat(turns(10, QUICK, false)).isZero();
    }

    @Test
    void aLoopThatIsBehindDoesNotSleep() throws Exception {
        turns(100, QUICK, false);

        assertThat(turns(100, QUICK, true)).isZero();
        assertThat(turns(100, Pacing.PERIOD, false)).isZero();
    }

    @CanIgnoreReturnValue
    private Duration turns(int count, Duration each, boolean hasTasks) throws Exception {
        slept = 0;
        for (int i = 0; i < count; i++) {
            now += each.toNanos();
            pacing.calculateStrategy(() -> 0, hasTasks);
        }
        return Duration.ofNanos(slept);
    }
}
