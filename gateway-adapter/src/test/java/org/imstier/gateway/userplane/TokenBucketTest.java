package org.imstier.gateway.userplane;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TokenBucketTest {
    private static final long MILLISECOND = 1_000_000;

    private final TokenBucket bucket = new TokenBucket();

    @Test
    void aFlowAtItsRateLosesNothing() {
        assertThat(passed(95, 20, 38_000)).isEqualTo(500);
    }

    @Test
    void aFlowAboveItsRateGetsTheRateAndOneBurst() {
        assertThat(passed(1_000, 1, 1_000_000) * 8_000).isBetween(10_490_000L, 10_500_000L);
    }

    @Test
    void aSlowFlowCanSendWholePacketsAndARateOfZeroNone() {
        assertThat(bucket.admit(1_500, 2_600, -5)).isTrue();
        assertThat(bucket.admit(1_500, 2_600, -5)).isTrue();
        assertThat(bucket.admit(1_500, 2_600, -5)).isFalse();
        assertThat(new TokenBucket().admit(20, 0, 0)).isFalse();
    }

    /** Of those that are sent in ten seconds. */
    private long passed(int octets, int pauseMillis, long rate) {
        return IntStream.range(0, 10_000 / pauseMillis)
                .filter(i -> bucket.admit(octets, rate, MILLISECOND * i * pauseMillis))
                .count();
    }
}
