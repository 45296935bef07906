package org.imstier.service.security;

import com.google.common.base.Strings;
import com.google.common.cache.CacheBuilder;
import io.github.resilience4j.ratelimiter.RateLimiter;
import io.github.resilience4j.ratelimiter.RateLimiterConfig;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.concurrent.OverloadedException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.RequestPath;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;

/** Authenticates and authorizes each HTTP request, and holds its caller to a rate, for WebFlux and servlets alike. */
public final class AccessControl {
    /** The request attribute in which a filter leaves the caller. */
    public static final String CALLER = "tier.caller";

    private static final Pattern BEARER = Pattern.compile("(?i)bearer +(\\S+) *");
    private static final Pattern HEALTH = Pattern.compile("/actuator/health(/liveness|/readiness)?");
    private static final int MAX_CALLERS = 10_000;

    private final Predicate<String> isPublic;
    private final BearerTokens tokens;
    private final RateLimiterConfig rate;
    private final ConcurrentMap<Caller, RateLimiter> limiters = CacheBuilder.newBuilder()
            .maximumSize(MAX_CALLERS)
            .<Caller, RateLimiter>build()
            .asMap();

    AccessControl(HttpSettings settings, List<PublicPaths> others) {
        this.isPublic = others.stream()
                .map(paths -> paths.pattern().asMatchPredicate())
                .reduce(HEALTH.asMatchPredicate(), Predicate::or);
        this.tokens = new BearerTokens(settings);
        this.rate = RateLimiterConfig.custom()
                .limitForPeriod(settings.rate())
                .limitRefreshPeriod(Duration.ofSeconds(1))
                .timeoutDuration(Duration.ZERO)
                .build();
    }

    /** @return the caller; nothing for a public path; or an error that stands for 401, 403, 429 or 503 */
    public Mono<Caller> admit(HttpMethod method, RequestPath path, @Nullable String authorization) {
        if (isPublic.test(path.value())) {
            return Mono.empty();
        }
        Matcher bearer = BEARER.matcher(Strings.nullToEmpty(authorization));
        if (!bearer.matches()) {
            return Mono.error(new ResponseStatusException(
                    HttpStatus.UNAUTHORIZED, "send the header 'Authorization: Bearer <api-key>'"));
        }
        return tokens.callerOf(bearer.group(1)).doOnNext(caller -> {
            if (!Permissions.allow(caller, method, path.pathWithinApplication())) {
                throw new ResponseStatusException(
                        HttpStatus.FORBIDDEN,
                        caller.name() + " has the role " + caller.role() + ", which does not allow this request");
            }
            if (!limiters.computeIfAbsent(caller, first -> RateLimiter.of(first.name(), rate))
                    .acquirePermission()) {
                throw new OverloadedException(
                        caller.name() + " is above " + rate.getLimitForPeriod() + " requests a second");
            }
        });
    }
}
