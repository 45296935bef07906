package org.imstier.service.http;

import java.util.Optional;
import org.imstier.common.concurrent.WorkGate;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import reactor.core.publisher.Mono;

/** Takes requests through the service's {@link WorkGate}. Those that open a session are refused first. */
public record WorkFilter(WorkGate gate) implements WebFilter {
    private static final PathPattern AF_SESSIONS = PathPatternParser.defaultInstance.parse("/api/v1/sessions");
    private static final PathPattern GATEWAY_SESSION =
            PathPatternParser.defaultInstance.parse("/api/v1/gateways/*/sessions/*");

    /**
     * Empty for a request that bypasses the gate: a read changes nothing and may be a stream, and a push lasts as long
     * as its UE takes.
     */
    public static Optional<WorkGate.Priority> priorityOf(HttpMethod method, PathContainer path) {
        if (method.equals(HttpMethod.GET) || path.value().endsWith("/push")) {
            return Optional.empty();
        }
        boolean opens = method.equals(HttpMethod.POST)
                ? AF_SESSIONS.matches(path)
                : method.equals(HttpMethod.PUT) && GATEWAY_SESSION.matches(path);
        return Optional.of(opens ? WorkGate.Priority.NEW : WorkGate.Priority.ESSENTIAL);
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        ServerHttpRequest request = exchange.getRequest();
        return priorityOf(request.getMethod(), request.getPath().pathWithinApplication())
                .map(priority -> Mono.defer(() -> {
                    gate.enter(priority);
                    return Mono.defer(() -> chain.filter(exchange)).doFinally(signal -> gate.leave());
                }))
                .orElseGet(() -> chain.filter(exchange));
    }
}
