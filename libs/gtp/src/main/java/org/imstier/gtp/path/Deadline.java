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

    /** Commits to the response that is about to be sent. False if the deadline has been missed already. */
    public boolean meet() {
        outcome.complete(Outcome.MET);
        return !isMissed();
    }

    /** Marks the deadline as missed, so that the request is rejected, unless it has been met already. */
    public void miss() {
        outcome.complete(Outcome.MISSED);
    }

    /** @throws GtpException if the deadline has been missed */
    public void check() {
        if (isMissed()) {
            throw new GtpException(Cause.NO_RESOURCES_AVAILABLE, "its " + allowed.toMillis() + " ms were up");
        }
    }

    /** Completes with whether the deadline was met, once that is settled. */
    CompletableFuture<Boolean> settled() {
        return outcome.thenApply(Outcome.MET::equals);
    }

    private boolean isMissed() {
        return outcome.getNow(Outcome.MET) == Outcome.MISSED;
    }
}
