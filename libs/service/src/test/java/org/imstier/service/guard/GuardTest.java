package org.imstier.service.guard;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.diameter.node.NotSentException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

class GuardTest {
    private final Scheduler scheduler = new Scheduler("test", 1);
    private final Guard guard = new Guard("pdf-1", Duration.ofMillis(200), scheduler);

    @AfterEach
    void close() {
        scheduler.close();
    }

    @Test
    void aSlowCallFailsAtItsLimitAndIsAbandoned() {
        CompletableFuture<String> slow = new CompletableFuture<>();

        assertThatThrownBy(guard.call(() -> slow)::join)
                .cause()
                .isInstanceOf(UnavailableException.class)
                .hasMessage("pdf-1 did not answer within 200 ms");
        assertThat(slow).isCompletedExceptionally();
    }

    @Test
    void aSlowReactiveCallIsCancelled() {
        AtomicBoolean cancelled = new AtomicBoolean();

        assertThatThrownBy(guard.call(Mono.never().doOnCancel(() -> cancelled.set(true)))::block)
                .isInstanceOf(UnavailableException.class);
        await().untilTrue(cancelled);
    }

    @Test
    void aFailingServiceIsLeftAloneForAMomentAndThenTriedAgain() {
        fail(10, new IOException("reset"));

        assertThatThrownBy(guard.call(() -> completedFuture("not made"))::join)
                .cause()
                .isInstanceOf(NotSentException.class)
                .hasMessage("the circuit breaker for pdf-1 is open");
        await().ignoreExceptions()
                .until(() -> guard.call(() -> completedFuture(true)).join());
    }

    @Test
    void callsThatWereNeverSentDoNotOpenTheBreaker() {
        fail(10, new NotSentException("no link"));

        assertThat(guard.call(() -> completedFuture("made")).join()).isEqualTo("made");
    }

    @Test
    void aServiceThatIsBackIsNotCutOffForItsEarlierFailures() {
        fail(9, new IOException("reset"));

        for (int i = 0; i < 20; i++) {
            assertThat(guard.call(() -> completedFuture("made")).join()).isEqualTo("made");
        }
    }

    @Test
    void theFirstAnswerAfterAPauseLetsAllCallsThrough() {
        fail(10, new IOException("reset"));
        await().ignoreExceptions()
                .until(() -> guard.call(() -> completedFuture(true)).join());

        assertThat(Stream.generate(() -> guard.call(CompletableFuture::new))
                        .limit(10)
                        .toList())
                .noneMatch(CompletableFuture::isDone);
    }

    private void fail(int times, Exception failure) {
        for (int i = 0; i < times; i++) {
            assertThatThrownBy(guard.call(() -> failedFuture(failure))::join)
                    .hasMessageContaining(failure.getMessage());
        }
    }
}
