package org.imstier.pdf.adapter.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.imstier.common.concurrent.Scheduler;
import org.junit.jupiter.api.Test;

class LeaseTest {
    /**
     * Redis's reply is read on the loop that also renews, so a renewal that waited for the withdrawal would stop both
     * for good.
     */
    @Test
    void aWithdrawalThatWaitsForRedisDoesNotStopTheLoop() {
        List<Duration> asked = new CopyOnWriteArrayList<>();
        CompletableFuture<Boolean> reply = new CompletableFuture<>();
        Lease lease = new Lease(
                length -> {
                    asked.add(length);
                    return length.isZero() ? reply : CompletableFuture.completedFuture(false);
                },
                CompletableFuture::completedFuture,
                () -> true);
        try (Scheduler loop = new Scheduler("loop", 1)) {
            lease.start(loop);
            await().until(lease::isHeld);

            CompletableFuture<Void> withdrawn = CompletableFuture.runAsync(lease::withdraw);

            await("the next renewal").atMost(Duration.ofSeconds(5)).until(() -> !lease.isHeld());
            loop.execute(() -> reply.complete(false));
            assertThat(withdrawn).succeedsWithin(Duration.ofSeconds(5));
            assertThat(asked).last().isEqualTo(Duration.ZERO);
        } finally {
            reply.complete(false);
        }
    }
}
