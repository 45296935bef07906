package org.imstier.gateway.tun;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ticker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ModerationTest {
    private final List<Duration> pauses = new ArrayList<>();
    private long now;
    private final Moderation moderation = new Moderation(
            new Ticker() {
                @Override
                public long read() {
                    return now;
                }
            },
            nanos -> {
                pauses.add(Duration.ofNanos(nanos));
                now += nanos;
            });

    @Test
    void slowTrafficIsNeverDelayed() {
        serve(2_000, 1_000);

        assertThat(pauses).isEmpty();
    }

    @Test
    void quickTrafficWaitsAtMostTwoMillisecondsAndNotAfterASilence() {
        serve(20_000, 1_000);
        assertThat(pauses).hasSizeGreaterThan(500).allMatch(pause -> pause.toNanos() <= 2_000_000);

        now += Duration.ofSeconds(1).toNanos();
        assertThat(moderation.pauseAfter(1)).isFalse();
    }

    @Test
    void theFasterTheTrafficTheShorterThePauseSoThatNoQueueOverflows() {
        serve(200_000, 10_000);

        assertThat(pauses).isNotEmpty().allMatch(pause -> pause.toNanos() <= 300_000);
    }

    /** Each turn takes what has come since the last, or waits for one packet. */
    private void serve(int perSecond, int turns) {
        long gap = Duration.ofSeconds(1).toNanos() / perSecond;
        long served = 0;
        for (int turn = 0; turn < turns; turn++) {
            now = Math.max(now, (served + 1) * gap);
            int packets = (int) (now / gap - served);
            served += packets;
            moderation.pauseAfter(packets);
        }
    }
}
