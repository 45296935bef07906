package org.imstier.pdf.adapter.token;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.policy.token.KeyRing;
import org.imstier.service.guard.Guard;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** The latest key ring that token-service gave. It stays in use while that service is away. */
public final class KeyCache {
    private static final Logger log = LoggerFactory.getLogger(KeyCache.class);
    private static final Duration REFRESH_PAUSE = Duration.ofSeconds(5);
    private static final Duration RETRY_PAUSE = Duration.ofMillis(500);

    private final WebClient tokenService;
    private final Guard guard;
    private final Scheduler scheduler;
    private final AtomicBoolean failing = new AtomicBoolean();
    private volatile @Nullable KeyRing ring;

    public KeyCache(WebClient tokenService, Guard guard, Scheduler scheduler) {
        this.tokenService = tokenService;
        this.guard = guard;
        this.scheduler = scheduler;
    }

    public void start() {
        scheduler.execute(this::refresh);
    }

    public boolean isLoaded() {
        return ring != null;
    }

    public KeyRing ring() {
        KeyRing loaded = ring;
        if (loaded == null) {
            throw new UnavailableException("this PDF has no signing keys yet");
        }
        return loaded;
    }

    private void refresh() {
        Mono<KeyRing> request = tokenService
                .get()
                .uri("/internal/v1/keys")
                .retrieve()
                .bodyToMono(KeyRing.class)
                .single();
        Futures.detach(guard.call(request).toFuture().thenAccept(this::onLoaded), this::onFailure);
    }

    private void onLoaded(KeyRing loaded) {
        ring = loaded;
        if (failing.getAndSet(false)) {
            log.info("Signing keys are loaded");
        }
        scheduler.after(REFRESH_PAUSE, this::refresh);
    }

    private void onFailure(Throwable failure) {
        if (!failing.getAndSet(true)) {
            log.warn("Signing keys could not be loaded, and will be asked for again: {}", Futures.describe(failure));
        }
        scheduler.after(RETRY_PAUSE, this::refresh);
    }
}
