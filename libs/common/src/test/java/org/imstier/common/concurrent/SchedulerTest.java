package org.imstier.common.concurrent;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SchedulerTest {
    private final EmbeddedChannel loop = new EmbeddedChannel();
    private final Scheduler scheduler = new Scheduler(loop.eventLoop());
    private int attempts;

    @BeforeEach
    void stopTheClock() {
        loop.freezeTime();
    }

    @Test
    void aTransientFailureIsRetriedAfterThePause() {
        CompletableFuture<String> outcome =
                retrying(() -> attempts < 2 ? failedFuture(new UnavailableException("away")) : completedFuture("done"));

        assertThat(outcome).isNotDone();
        passSeconds(1);
        assertThat(outcome).isCompletedWithValue("done");
    }

    @Test
    void theLastAttemptsFailureIsTheOutcomeAlsoIfItIsThrown() {
        CompletableFuture<String> outcome = retrying(() -> {
            throw new UnavailableException("attempt " + attempts);
        });

        passSeconds(5);
        assertThatThrownBy(() -> outcome.getNow(null)).hasRootCauseMessage("attempt 3");
    }

    @Test
    void anotherFailureIsNotRetried() {
        assertThat(retrying(() -> failedFuture(new IllegalStateException()))).isCompletedExceptionally();
        passSeconds(5);
        assertThat(attempts).isOne();
    }

    private CompletableFuture<String> retrying(Supplier<CompletableFuture<String>> work) {
        return scheduler.retrying(3, Duration.ofSeconds(1), UnavailableException.class::isInstance, () -> {
            attempts++;
            return work.get().thenApply(wrapped -> wrapped);
        });
    }

    private void passSeconds(int seconds) {
        for (int i = 0; i < seconds; i++) {
            loop.advanceTimeBy(1, TimeUnit.SECONDS);
            loop.runPendingTasks();
        }
    }
}
