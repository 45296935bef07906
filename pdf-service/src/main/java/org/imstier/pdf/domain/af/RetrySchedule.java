package org.imstier.pdf.domain.af;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** When a request to an AF is next sent, and when retrying ends. */
public record RetrySchedule(Instant sendAt, Instant giveUpAt) {
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(2);

    static RetrySchedule from(Instant now, Duration retryTime) {
        return new RetrySchedule(now, now.plus(retryTime));
    }

    boolean isDue(Instant now) {
        return !sendAt.isAfter(now);
    }

    RetrySchedule postponedTo(Instant later) {
        return new RetrySchedule(later, giveUpAt);
    }

    /** The schedule after a failed attempt; null when it is time to give up. */
    @Nullable
    RetrySchedule afterFailure(Instant now) {
        Instant retryAt = now.plus(RETRY_PAUSE);
        return retryAt.isAfter(giveUpAt) ? null : postponedTo(retryAt);
    }
}
