package org.imstier.service.monitor;

import static java.util.Objects.requireNonNullElse;

import java.util.Set;
import java.util.function.IntConsumer;
import org.imstier.common.monitor.Monitor;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Counts REST requests, also those that have no credential. A stream counts once it has opened. */
@Order(Ordered.HIGHEST_PRECEDENCE)
public record RestMonitor(Monitors monitors) implements WebFilter {
    private static final Set<HttpMethod> KNOWN = Set.of(HttpMethod.values());

    /** @return takes the status of the response */
    public IntConsumer begin(HttpMethod method, String path) {
        if (!path.startsWith("/api/")) {
            return status -> {};
        }
        Monitor.Exchange request =
                monitors.rest().begin(Monitor.Way.IN, KNOWN.contains(method) ? method.name() : "other");
        return status -> {
            boolean foundNothing = method.equals(HttpMethod.GET) && status == HttpStatus.NOT_FOUND.value();
            request.end(Integer.toString(status), status >= HttpStatus.BAD_REQUEST.value() && !foundNothing);
        };
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        IntConsumer end = begin(
                exchange.getRequest().getMethod(),
                exchange.getRequest().getPath().value());
        ServerHttpResponse response = exchange.getResponse();
        response.beforeCommit(() -> Mono.fromRunnable(() -> end.accept(
                requireNonNullElse(response.getStatusCode(), HttpStatus.OK).value())));
        return chain.filter(exchange);
    }
}
