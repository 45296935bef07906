package org.imstier.service.monitor;

import static java.util.Objects.requireNonNullElse;

import java.util.Set;
import org.imstier.common.monitor.Monitor;
import org.springframework.core.Ordered;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Counts REST requests, also those that have no credential. A stream counts once it has opened. */
final class RestMonitor implements WebFilter, Ordered {
    private static final Set<HttpMethod> KNOWN = Set.of(HttpMethod.values());

    private final Monitor monitor;

    RestMonitor(Monitor monitor) {
        this.monitor = monitor;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        if (exchange.getRequest().getPath().value().startsWith("/api/")) {
            HttpMethod method = exchange.getRequest().getMethod();
            Monitor.Exchange request = monitor.begin(Monitor.Way.IN, KNOWN.contains(method) ? method.name() : "other");
            ServerHttpResponse response = exchange.getResponse();
            response.beforeCommit(() -> Mono.fromRunnable(() -> {
                int status = requireNonNullElse(response.getStatusCode(), HttpStatus.OK)
                        .value();
                boolean foundNothing = method.equals(HttpMethod.GET) && status == HttpStatus.NOT_FOUND.value();
                request.end(Integer.toString(status), status >= HttpStatus.BAD_REQUEST.value() && !foundNothing);
            }));
        }
        return chain.filter(exchange);
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
