package org.imstier.service.http;

import org.imstier.common.concurrent.WorkGate;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.PathContainer;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import reactor.core.publisher.Mono;

/** Takes requests through the service's {@link WorkGate}. Those that open a session are refused first. */
public final class WorkFilter implements WebFilter {
    private static final PathPattern AF_SESSIONS = PathPatternParser.defaultInstance.parse("/api/v1/sessions");
    private static final PathPattern GATEWAY_SESSION =
            PathPatternParser.defaultInstance.parse("/api/v1/gateways/*/sessions/*");

    private final WorkGate gate;

    public WorkFilter(WorkGate gate) {
        this.gate = gate;
    }

    /** A read changes nothing, and may be a stream. A push lasts as long as its UE takes. */
    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        HttpMethod method = exchange.getRequest().getMethod();
        PathContainer path = exchange.getRequest().getPath().pathWithinApplication();
        if (method.equals(HttpMethod.GET) || path.value().endsWith("/push")) {
            return chain.filter(exchange);
        }
        boolean opens = method.equals(HttpMethod.POST)
                ? AF_SESSIONS.matches(path)
                : method.equals(HttpMethod.PUT) && GATEWAY_SESSION.matches(path);
        return Mono.defer(() -> {
            gate.enter(opens ? WorkGate.Priority.NEW : WorkGate.Priority.ESSENTIAL);
            return Mono.defer(() -> chain.filter(exchange)).doFinally(signal -> gate.leave());
        });
    }
}
