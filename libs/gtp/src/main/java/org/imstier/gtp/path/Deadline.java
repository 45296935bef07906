package org.imstier.gtp.path;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;

/**
 * The time in which a request has to be answered. It is either met or missed, once: work that finds it missed knows
 * that the sender has been told so, and undoes itself.
 */
public final class Deadline {
    private final Instant receivedAt;
    private final Duration allowed;
    private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();

    private enum Outcome {
        MET,
        MISSED
    }

    public Deadline(Instant receivedAt, Duration allowed) {
        this.receivedAt = receivedAt;
        this.allowed = allowed;
    }

    public Instant receivedAt() {
        return receivedAt;
    }

    public Duration allowed() {
        return allowed;
    }

    /** Binds the receiver to the response that it is about to give, unless it is too late for that. */
    public boolean meet() {
        outcome.complete(Outcome.MET);
        return !isMissed();
    }

    /** Has the request rejected, unless it is too late for that. */
    public void miss() {
        outcome.complete(Outcome.MISSED);
    }

    /** @throws GtpException if there is no point in going on */
    public void check() {
        if (isMissed()) {
            throw new GtpException(Cause.NO_RESOURCES_AVAILABLE, "its " + allowed.toMillis() + " ms were up");
        }
    }

    /** Whether it was met, once that is settled. */
    CompletableFuture<Boolean> settled() {
        return outcome.thenApply(Outcome.MET::equals);
    }

    private boolean isMissed() {
        return outcome.getNow(Outcome.MET) == Outcome.MISSED;
    }
}
