package org.imstier.gateway.control;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.monitor.Logs;
import org.imstier.gtp.codec.GtpException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats a removal or a repair that has failed, since no peer will ask for it again. */
record CleanupRetrier(Scheduler scheduler) {
    private static final Logger log = LoggerFactory.getLogger(CleanupRetrier.class);
    private static final Duration PAUSE = Duration.ofSeconds(2);

    /** At one attempt every two seconds, this is a day. */
    private static final int ATTEMPTS = 43_200;

    /**
     * Runs {@code first}, and if that fails, {@code again} until it succeeds. A {@link GtpException} says that nothing
     * is left to do.
     *
     * @param subject what the log names
     * @return the outcome of {@code first}
     */
    @CanIgnoreReturnValue
    CompletableFuture<Void> run(
            Object subject, Supplier<CompletableFuture<Void>> first, Supplier<CompletableFuture<Void>> again) {
        Predicate<Throwable> isTransient = failure -> !(failure instanceof GtpException);
        return Futures.onFailure(Futures.attempt(first), failure -> {
            if (isTransient.test(failure)) {
                Logs.about(subject, log.atWarn()).log("A clean-up will be repeated: {}", Futures.describe(failure));
                scheduler.after(
                        PAUSE,
                        () -> Futures.detach(scheduler.retrying(ATTEMPTS, PAUSE, isTransient, again), last -> {}));
            }
        });
    }

    void run(Object subject, Supplier<CompletableFuture<Void>> cleanup) {
        run(subject, cleanup, cleanup);
    }
}
