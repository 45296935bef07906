package org.imstier.common.concurrent;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Clock;
import java.time.Duration;

/** Guava caches whose entries expire by the injected clock. */
public final class ExpiringCaches {
    private static final Duration CLEAN_UP_INTERVAL = Duration.ofSeconds(5);

    private ExpiringCaches() {}

    public static CacheBuilder<Object, Object> afterWrite(Duration lifetime, Clock clock) {
        return CacheBuilder.newBuilder().expireAfterWrite(lifetime).ticker(Tickers.of(clock));
    }

    /**
     * Frees expired entries now and then. By itself a cache does so only when it is used, so an idle one stays full.
     */
    @CanIgnoreReturnValue
    public static Scheduler.Timer cleanUpPeriodically(Cache<?, ?> cache, Scheduler scheduler) {
        return scheduler.every(CLEAN_UP_INTERVAL, cache::cleanUp);
    }
}
