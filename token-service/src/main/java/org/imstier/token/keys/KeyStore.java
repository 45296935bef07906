package org.imstier.token.keys;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.security.SecureRandom;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.policy.token.KeyRing;
import org.imstier.policy.token.SigningKey;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.ConflictException;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The key ring in Redis. The first replica to be asked generates it, and all others adopt that one. */
public final class KeyStore {
    private static final Logger log = LoggerFactory.getLogger(KeyStore.class);
    private static final String RING = "ring";

    private final Table<KeyRing> table;
    private final SecureRandom random;

    public KeyStore(Redis redis, SecureRandom random) {
        this.table = new Table<>(redis, "keys", KeyRing.class, ring -> Optional.empty());
        this.random = random;
    }

    CompletableFuture<KeyRing> ring() {
        return table.read(RING)
                .thenCompose(row ->
                        row.value().map(CompletableFuture::completedFuture).orElseGet(() -> generate(row)));
    }

    private CompletableFuture<KeyRing> generate(Row<KeyRing> empty) {
        KeyRing ring = KeyRing.of(SigningKey.generate(random));
        return table.write(empty, ring)
                .thenApply(written -> {
                    log.info("Generated signing key {}", ring.current().value());
                    return ring;
                })
                .exceptionallyCompose(failure ->
                        Futures.cause(failure) instanceof ConflictException ? ring() : failedFuture(failure));
    }
}
