package org.imstier.service.security;

import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Applies {@link AccessControl} on WebFlux, and marks an AF's requests as its own. */
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
record CallerFilter(AccessControl access) implements WebFilter {
    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        ServerHttpRequest request = exchange.getRequest();
        return access.admit(
                        request.getMethod(),
                        request.getPath(),
                        request.getHeaders().getFirst(HttpHeaders.AUTHORIZATION))
                .doOnNext(caller -> exchange.getAttributes().put(AccessControl.CALLER, caller))
                .map(caller -> SessionOwner.stamp(exchange, caller))
                .defaultIfEmpty(exchange)
                .flatMap(chain::filter);
    }
}
