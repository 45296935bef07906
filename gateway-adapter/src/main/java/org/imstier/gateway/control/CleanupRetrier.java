package org.imstier.gateway.control;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.monitor.Logs;
import org.imstier.gtp.codec.GtpException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats a removal or a repair that has failed, since no peer will ask for it again. */
public final class CleanupRetrier {
    private static final Logger log = LoggerFactory.getLogger(CleanupRetrier.class);
    private static final Duration PAUSE = Duration.ofSeconds(2);

    /** A day's worth. */
    private static final int ATTEMPTS = 43_200;

    private final Scheduler scheduler;

    public CleanupRetrier(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** @return the first attempt. A {@link GtpException} says that there is nothing left to remove */
    @CanIgnoreReturnValue
    CompletableFuture<Void> on(
            Object subject, Supplier<CompletableFuture<Void>> first, Supplier<CompletableFuture<Void>> again) {
        return attempt(subject, first, again, ATTEMPTS);
    }

    void on(Object subject, Supplier<CompletableFuture<Void>> removal) {
        on(subject, removal, removal);
    }

    @CanIgnoreReturnValue
    private CompletableFuture<Void> attempt(
            Object subject, Supplier<CompletableFuture<Void>> now, Supplier<CompletableFuture<Void>> again, int left) {
        CompletableFuture<Void> attempt = Futures.attempt(now);
        Futures.detach(attempt, failure -> {
            if (!(failure instanceof GtpException) && left > 1) {
                if (left == ATTEMPTS) {
                    Logs.about(subject, log.atWarn()).log("A clean-up will be repeated: {}", Futures.describe(failure));
                }
                scheduler.after(PAUSE, () -> attempt(subject, again, again, left - 1));
            }
        });
        return attempt;
    }
}
