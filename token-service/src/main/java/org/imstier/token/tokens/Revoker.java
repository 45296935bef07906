package org.imstier.token.tokens;

import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.retry.RetryConfig;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.policy.token.TokenId;
import org.imstier.service.token.Revocation;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;

/** Orders revocations, and waits for a PDF to carry them out. */
public final class Revoker {
    /** Three seconds in all: PDFs look for orders once a second, and the master waits five for the response. */
    private static final Retry UNTIL_DONE = Retry.of(
            "revocation",
            RetryConfig.<Boolean>custom()
                    .maxAttempts(60)
                    .waitDuration(Duration.ofMillis(50))
                    .retryOnResult(done -> !done)
                    .retryOnException(failure -> false)
                    .build());

    private final Table<Revocation> orders;
    private final Table<Object> subscribers;
    private final Clock clock;

    Revoker(Redis redis, Clock clock) {
        this.orders = Revocation.table(redis);
        this.subscribers = new Table<>(redis, Revocation.SUBSCRIBERS, Object.class, subscriber -> Optional.empty());
        this.clock = clock;
    }

    /** How many UEs have a call in which the token is good. */
    int uses(TokenId token) {
        return subscribers.keysWith(token.toString()).join().size();
    }

    /** @throws UnavailableException if no PDF has carried the order out in time. The order then stands */
    public void revoke(TokenId token, boolean sparesMembers) {
        String key = UUID.randomUUID().toString();
        orders.write(Row.absent(key), new Revocation(token, sparesMembers, clock.instant()))
                .join();
        if (!UNTIL_DONE.executeSupplier(() -> orders.read(key).join().value().isEmpty())) {
            throw new UnavailableException("the change is stored, but no PDF has applied it to the calls yet");
        }
    }
}
