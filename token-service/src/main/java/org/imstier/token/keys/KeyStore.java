package org.imstier.token.keys;

import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.retry.RetryConfig;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.imstier.common.concurrent.Futures;
import org.imstier.policy.token.KeyRing;
import org.imstier.policy.token.SigningKey;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.ConflictException;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.stereotype.Component;

/** The key ring in Redis. Whichever replica is asked when a key is due generates it, and all others adopt that one. */
@Component
@EnableConfigurationProperties(TokenSettings.class)
public final class KeyStore {
    private static final Logger log = LoggerFactory.getLogger(KeyStore.class);
    private static final String RING = "ring";
    private static final Retry ON_CONFLICT = Retry.of(
            "keys",
            RetryConfig.custom()
                    .maxAttempts(Integer.MAX_VALUE)
                    .waitDuration(Duration.ZERO)
                    .retryOnException(failure -> Futures.cause(failure) instanceof ConflictException)
                    .build());

    private final Table<StoredRing> table;
    private final SecureRandom random = new SecureRandom();
    private final TokenSettings settings;
    private final Clock clock;

    KeyStore(Redis redis, TokenSettings settings, Clock clock) {
        this.table = new Table<>(redis, "keys", StoredRing.class, ring -> Optional.empty());
        this.settings = settings;
        this.clock = clock;
    }

    public KeyRing ring() {
        return current(false).toKeyRing();
    }

    /** @param rotate whether to change the key even if it is not due */
    StoredRing current(boolean rotate) {
        return ON_CONFLICT.executeSupplier(() -> compareAndSet(rotate));
    }

    private StoredRing compareAndSet(boolean rotate) {
        Row<StoredRing> row = table.readCold(RING).join();
        StoredRing ring = row.value()
                .map(stored -> maintained(stored, rotate))
                .orElseGet(() -> StoredRing.of(SigningKey.generate(random), clock.instant()));
        if (!row.value().equals(Optional.of(ring))) {
            table.write(row, ring).join();
            log.info(
                    "Key {} signs, and {} others are accepted",
                    ring.current().value(),
                    ring.retiring().size());
        }
        return ring;
    }

    private StoredRing maintained(StoredRing stored, boolean rotate) {
        Instant now = clock.instant();
        StoredRing ring = stored.at(now);
        return rotate || ring.isDue(now, settings.rotation())
                ? ring.rotatedTo(SigningKey.generate(random), now, settings.overlap())
                : ring;
    }
}
