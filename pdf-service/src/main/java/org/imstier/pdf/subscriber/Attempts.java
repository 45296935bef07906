package org.imstier.pdf.subscriber;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A request to an AF that is owed, and is sent whenever {@code sendAt} has come. */
public record Attempts(Instant sendAt, Instant giveUpAt) {
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(2);

    static Attempts from(Instant now, Duration patience) {
        return new Attempts(now, now.plus(patience));
    }

    boolean isDue(Instant now) {
        return !sendAt.isAfter(now);
    }

    Attempts postponedTo(Instant later) {
        return new Attempts(later, giveUpAt);
    }

    /** Null when it is time to give up. */
    @Nullable
    Attempts afterFailure(Instant now) {
        Instant retryAt = now.plus(RETRY_PAUSE);
        return retryAt.isAfter(giveUpAt) ? null : postponedTo(retryAt);
    }
}
