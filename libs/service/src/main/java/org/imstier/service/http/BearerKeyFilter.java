package org.imstier.service.http;

import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import reactor.core.publisher.Mono;

/** Lets through health probes, and requests that carry the service's key. */
public final class BearerKeyFilter implements WebFilter {
    private static final PathPattern HEALTH = PathPatternParser.defaultInstance.parse("/actuator/health/**");

    private final @Nullable BearerKey key;

    public BearerKeyFilter(@Nullable BearerKey key) {
        this.key = key;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        String presented = exchange.getRequest().getHeaders().getFirst(HttpHeaders.AUTHORIZATION);
        if (HEALTH.matches(exchange.getRequest().getPath().pathWithinApplication())
                || (key != null && presented != null && key.isPresentedBy(presented))) {
            return chain.filter(exchange);
        }
        exchange.getResponse().getHeaders().set(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
        return Mono.error(new ResponseStatusException(
                HttpStatus.UNAUTHORIZED,
                presented == null ? "send the header 'Authorization: Bearer <api-key>'" : "the key is wrong"));
    }
}
