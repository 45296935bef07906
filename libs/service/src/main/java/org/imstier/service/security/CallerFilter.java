package org.imstier.service.security;

import com.google.common.cache.CacheBuilder;
import io.github.resilience4j.ratelimiter.RateLimiter;
import io.github.resilience4j.ratelimiter.RateLimiterConfig;
import java.time.Duration;
import java.util.concurrent.ConcurrentMap;
import org.imstier.common.concurrent.OverloadedException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Holds each caller to its rate, and marks an AF's requests as its own. */
final class CallerFilter implements WebFilter {
    private static final int MAX_CALLERS = 10_000;

    private final int rate;
    private final ConcurrentMap<Caller, RateLimiter> limiters = CacheBuilder.newBuilder()
            .maximumSize(MAX_CALLERS)
            .<Caller, RateLimiter>build()
            .asMap();

    CallerFilter(int rate) {
        this.rate = rate;
    }

    static Mono<Caller> current() {
        return ReactiveSecurityContextHolder.getContext()
                .mapNotNull(SecurityContext::getAuthentication)
                .mapNotNull(Authentication::getPrincipal)
                .ofType(Caller.class);
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        return current()
                .map(caller -> {
                    if (!limiters.computeIfAbsent(caller, this::newLimiter).acquirePermission()) {
                        throw new OverloadedException(caller.name() + " is above " + rate + " requests a second");
                    }
                    return SessionOwner.stamp(exchange, caller);
                })
                .defaultIfEmpty(exchange)
                .flatMap(chain::filter);
    }

    private RateLimiter newLimiter(Caller caller) {
        return RateLimiter.of(
                caller.name(),
                RateLimiterConfig.custom()
                        .limitForPeriod(rate)
                        .limitRefreshPeriod(Duration.ofSeconds(1))
                        .timeoutDuration(Duration.ZERO)
                        .build());
    }
}
