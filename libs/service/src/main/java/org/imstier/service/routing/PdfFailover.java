package org.imstier.service.routing;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.diameter.node.NotSentException;
import org.imstier.store.pin.Pin;

/**
 * What a master does with a request whose PDF is gone, until that PDF's lease has run out and another has the pin.
 * Kamailio and Open5GS repeat no request, so a refusal would cost a call its bearer.
 */
public final class PdfFailover {
    /** How long a request waits: longer than a PDF's lease, and shorter than our own services wait for an answer. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(3);

    private static final Duration RETRY_PAUSE = Duration.ofMillis(100);

    /**
     * How many may wait: fewer than the default of tier.load.in-flight, so that they get no UE of a live PDF refused.
     */
    private static final int MAX_WAITING = 50;

    private final PendingTerminations terminations;
    private final Scheduler scheduler;
    private final Clock clock;
    private final Semaphore waiting = new Semaphore(MAX_WAITING);

    public PdfFailover(PendingTerminations terminations, Scheduler scheduler, Clock clock) {
        this.terminations = terminations;
        this.scheduler = scheduler;
        this.clock = clock;
    }

    PendingTerminations terminations() {
        return terminations;
    }

    /**
     * Delivers a request, and for as long as it cannot be sent, tries again wherever its pin then is. It gives up at
     * once when no PDF is live.
     */
    <T> CompletableFuture<T> deliver(
            Pin pin, Supplier<CompletableFuture<Pin>> findAgain, Function<Pin, CompletableFuture<T>> delivery) {
        return Futures.attempt(() -> delivery.apply(pin))
                .exceptionallyCompose(failure -> isWorthWaiting(pin, failure) && waiting.tryAcquire()
                        ? retry(clock.instant().plus(LONGEST_WAIT), findAgain, delivery)
                                .whenComplete((answer, lastFailure) -> waiting.release())
                        : failedFuture(failure));
    }

    private <T> CompletableFuture<T> retry(
            Instant deadline,
            Supplier<CompletableFuture<Pin>> findAgain,
            Function<Pin, CompletableFuture<T>> delivery) {
        return scheduler
                .pause(RETRY_PAUSE)
                .thenCompose(paused -> findAgain.get())
                .thenCompose(pin -> Futures.attempt(() -> delivery.apply(pin))
                        .exceptionallyCompose(failure ->
                                isWorthWaiting(pin, failure) && clock.instant().isBefore(deadline)
                                        ? retry(deadline, findAgain, delivery)
                                        : failedFuture(failure)));
    }

    private static boolean isWorthWaiting(Pin pin, Throwable failure) {
        return pin.pdf() != null && Futures.cause(failure) instanceof NotSentException;
    }
}
