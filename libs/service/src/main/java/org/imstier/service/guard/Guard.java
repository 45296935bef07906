package org.imstier.service.guard;

import io.github.resilience4j.circuitbreaker.CallNotPermittedException;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import io.github.resilience4j.timelimiter.TimeLimiter;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.node.NotSentException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/**
 * Bounds the calls to one other service, and stops making them for a moment when they keep failing. A refusal that the
 * service itself gives is a result, and does not count against it.
 */
public final class Guard {
    private static final Logger log = LoggerFactory.getLogger(Guard.class);
    private static final int FAILURES_IN_A_ROW = 10;
    private static final CircuitBreakerConfig BREAKER = CircuitBreakerConfig.custom()
            // A share of failures would include those of an outage that is over, and could be reached by a success.
            .slidingWindowSize(FAILURES_IN_A_ROW)
            .minimumNumberOfCalls(FAILURES_IN_A_ROW)
            .failureRateThreshold(100)
            .waitDurationInOpenState(Duration.ofSeconds(1))
            .permittedNumberOfCallsInHalfOpenState(3)
            // A call that was never sent has failed at once anyway, and an open breaker would only delay a
            // reconnection.
            .ignoreException(failure -> Futures.cause(failure) instanceof NotSentException)
            .build();

    private final String service;
    private final Duration limit;
    private final Scheduler scheduler;
    private final CircuitBreaker breaker;
    private final TimeLimiter timeLimiter;

    public Guard(String service, Duration limit, Scheduler scheduler) {
        this.service = service;
        this.limit = limit;
        this.scheduler = scheduler;
        this.breaker = CircuitBreaker.of(service, BREAKER);
        this.timeLimiter = TimeLimiter.of(limit);
        breaker.getEventPublisher().onStateTransition(event -> log.warn("{}: {}", service, event.getStateTransition()));
    }

    /**
     * Makes a call. When its time is up, the future that {@code call} returned is completed with a timeout.
     *
     * @return its result; a {@link NotSentException} if it was never made; or an {@link UnavailableException} if what
     *     became of it is unknown
     */
    public <T> CompletableFuture<T> call(Supplier<CompletableFuture<T>> call) {
        return translated(breaker.executeCompletionStage(() -> limited(call)).thenApply(result -> {
            // One answer is proof enough: calls are not to be refused while the other trials are out.
            if (breaker.getState() == CircuitBreaker.State.HALF_OPEN) {
                breaker.transitionToClosedState();
            }
            return result;
        }));
    }

    /**
     * Sends a Diameter request as a guarded call. One to an AF has the timeout but no circuit breaker: Kamailio answers
     * no RAR, and must still get its ASR.
     */
    public CompletableFuture<DiameterMessage> send(
            DiameterMessage request, Supplier<CompletableFuture<DiameterMessage>> call) {
        Command command = request.command();
        return command.isSentByServer() && command.application() != Application.GX
                ? translated(limited(call))
                : call(call);
    }

    /** Makes a guarded reactive call, which is cancelled when its time is up. */
    public <T> Mono<T> call(Mono<T> call) {
        return Mono.fromFuture(() -> call(() -> call.timeout(limit).toFuture()));
    }

    private <T> CompletionStage<T> limited(Supplier<CompletableFuture<T>> call) {
        return timeLimiter.executeCompletionStage(scheduler.asExecutorService(), call);
    }

    private <T> CompletableFuture<T> translated(CompletionStage<T> outcome) {
        return outcome.toCompletableFuture().exceptionally(failure -> {
            throw translate(Futures.cause(failure));
        });
    }

    private RuntimeException translate(Throwable failure) {
        if (failure instanceof NotSentException notSent) {
            return notSent;
        }
        if (failure instanceof CallNotPermittedException) {
            return new NotSentException("the circuit breaker for " + service + " is open");
        }
        String reason = failure instanceof TimeoutException
                ? " did not answer within " + limit.toMillis() + " ms"
                : " failed: " + Futures.describe(failure);
        return new UnavailableException(service + reason, failure);
    }
}
