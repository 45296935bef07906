package org.imstier.token.tokens;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.policy.token.TokenId;
import org.imstier.service.token.Revocation;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;

/** Orders revocations, and waits for a PDF to carry them out. */
public final class Revoker {
    private static final Duration POLL_PAUSE = Duration.ofMillis(50);

    /** PDFs look once a second, and the master waits for five. */
    private static final int POLLS = 60;

    private final Table<Revocation> orders;
    private final Table<Object> subscribers;
    private final Scheduler scheduler;
    private final Clock clock;

    public Revoker(Redis redis, Scheduler scheduler, Clock clock) {
        this.orders = Revocation.table(redis);
        this.subscribers = new Table<>(redis, Revocation.SUBSCRIBERS, Object.class, subscriber -> Optional.empty());
        this.scheduler = scheduler;
        this.clock = clock;
    }

    /** How many UEs have a call in which the token is good. */
    CompletableFuture<Integer> uses(TokenId token) {
        return subscribers.keysWith(token.toString()).thenApply(List::size);
    }

    /** Fails with an {@link UnavailableException} if no PDF has carried it out in time. The order then stands. */
    public CompletableFuture<Void> revoke(TokenId token, boolean sparesMembers) {
        String key = UUID.randomUUID().toString();
        return orders.write(Row.absent(key), new Revocation(token, sparesMembers, clock.instant()))
                .thenCompose(written -> awaitEnd(key, POLLS));
    }

    private CompletableFuture<Void> awaitEnd(String key, int pollsLeft) {
        if (pollsLeft == 0) {
            return failedFuture(
                    new UnavailableException("the change is stored, but no PDF has applied it to the calls yet"));
        }
        return scheduler
                .pause(POLL_PAUSE)
                .thenCompose(over -> orders.read(key))
                .thenCompose(row -> row.value().isEmpty() ? Futures.done() : awaitEnd(key, pollsLeft - 1));
    }
}
