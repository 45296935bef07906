package org.imstier.common.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ticker;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class PacingTest {
    private static final Duration PERIOD = Duration.ofMillis(1);

    private long now = Duration.ofHours(1).toNanos();
    private long cpu;
    private final Pacing pacing = new Pacing(
            PERIOD,
            new Ticker() {
                @Override
                public long read() {
                    return now;
                }
            },
            () -> cpu,
            nanos -> now += nanos);

    @Test
    void aLoopThatIsNotBusyNeverWaitsHoweverOftenItTurns() {
        assertThat(turns(10_000, 9, 91)).isEqualTo(Duration.ofNanos(100_000));
    }

    @Test
    void aBusyLoopTurnsOnceInAPeriodUntilItIsQuiet() {
        turns(1_000, 300, 0);
        assertThat(turns(100, 300, 0)).isEqualTo(PERIOD);

        turns(1, 0, 1_000_000);
        assertThat(turns(10, 300, 0)).isEqualTo(Duration.ofNanos(300_000));
    }

    @Test
    void theWaitGrowsWithTheLoad() {
        turns(1, 150_000, 850_000);

        assertThat(turns(10, 10, 0)).isEqualTo(PERIOD.dividedBy(2));
    }

    @Test
    void turnsThatTakeAPeriodAreNotDelayed() {
        assertThat(turns(1_000, 1_200, 0)).isEqualTo(Duration.ofNanos(1_200_000));
    }

    /** The mean length of turns that each work and are idle for so many microseconds. */
    @CanIgnoreReturnValue
    private Duration turns(int count, long work, long idle) {
        long start = now;
        for (int i = 0; i < count; i++) {
            cpu += 1_000 * work;
            now += 1_000 * (work + idle);
            pacing.beforeWaiting();
        }
        return Duration.ofNanos((now - start) / count);
    }
}
