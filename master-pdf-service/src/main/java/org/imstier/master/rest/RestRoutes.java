package org.imstier.master.rest;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.id.SessionId;
import org.imstier.service.api.RestSessions;
import org.imstier.service.http.Ues;
import org.imstier.service.routing.SessionPins;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.springframework.cloud.gateway.filter.GatewayFilter;
import org.springframework.cloud.gateway.filter.GatewayFilterChain;
import org.springframework.cloud.gateway.route.Route;
import org.springframework.cloud.gateway.route.RouteLocator;
import org.springframework.cloud.gateway.route.builder.BooleanSpec;
import org.springframework.cloud.gateway.route.builder.Buildable;
import org.springframework.cloud.gateway.route.builder.RouteLocatorBuilder;
import org.springframework.cloud.gateway.support.ServerWebExchangeUtils;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.ByteArrayDecoder;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The requests that a PDF or token-service answers, and how each finds its pin. */
@Component
record RestRoutes(PinDirectory pins, SessionPins sessions, RestSessions rest, Upstream upstream) {
    private static final String CHOSEN_LATER = "http://upstream.invalid";
    private static final String UE = "/api/v1/ues/{ue}";
    private static final String SESSION = "/api/v1/sessions/{session}";
    private static final String GATEWAY_SESSION = "/api/v1/gateways/{gateway}/sessions/{session}";
    private static final String BODY = RestRoutes.class.getName() + ".body";
    private static final int MAX_BODY_OCTETS = 256 * 1024;

    /** The first route that matches counts. */
    @Bean
    RouteLocator routes(RouteLocatorBuilder builder) {
        return builder.routes()
                .route(route ->
                        toPdf(route.path(UE, UE + "/sessions", UE + "/rules", UE + "/rules/{name}"), this::ofUe))
                .route(route -> toPdf(route.method(HttpMethod.POST).and().path("/api/v1/sessions"), this::ofNewSession))
                .route(route -> toPdf(route.path(SESSION, SESSION + "/abort"), this::ofSession))
                .route(route ->
                        toPdf(route.method(HttpMethod.PUT).and().path(GATEWAY_SESSION), this::ofNewGatewaySession))
                .route(route ->
                        toPdf(route.path(GATEWAY_SESSION, GATEWAY_SESSION + "/contexts/**"), this::ofGatewaySession))
                .route(route -> route.path(
                                "/api/v1/groups",
                                "/api/v1/groups/{name}",
                                "/api/v1/tokens/explain",
                                "/api/v1/tokens/revoke",
                                "/api/v1/keys",
                                "/api/v1/keys/rotate")
                        .filters(filters -> filters.filter(upstream::toTokenService, Upstream.ORDER))
                        .uri(CHOSEN_LATER))
                .build();
    }

    /** @param locator finds the pin; none means that what the request would delete has gone already */
    private Buildable<Route> toPdf(
            BooleanSpec route, Function<ServerWebExchange, CompletableFuture<Optional<Pin>>> locator) {
        GatewayFilter forward = (exchange, chain) ->
                Mono.fromFuture(() -> locator.apply(exchange)).flatMap(pin -> upstream.toPdf(exchange, chain, pin));
        return route.filters(filters -> filters.filter(RestRoutes::keepBody).filter(forward, Upstream.ORDER))
                .uri(CHOSEN_LATER);
    }

    private CompletableFuture<Optional<Pin>> ofUe(ServerWebExchange exchange) {
        return Ues.pinOf(variable(exchange, "ue"), pins).thenApply(Optional::of);
    }

    private CompletableFuture<Optional<Pin>> ofNewSession(ServerWebExchange exchange) {
        byte[] body = exchange.getRequiredAttribute(BODY);
        SessionId id = RestSessions.newAfSession(exchange.getRequest().getHeaders(), body);
        return rest.pinOfAf(id, body).thenCompose(sessions::reserve).thenApply(Optional::of);
    }

    private CompletableFuture<Optional<Pin>> ofSession(ServerWebExchange exchange) {
        return heldBy(Holder.afSession(RestSessions.afSession(variable(exchange, "session"))), exchange);
    }

    private CompletableFuture<Optional<Pin>> ofNewGatewaySession(ServerWebExchange exchange) {
        byte[] body = exchange.getRequiredAttribute(BODY);
        return sessions.reserve(rest.pinOfGateway(variable(exchange, "gateway"), variable(exchange, "session"), body))
                .thenApply(Optional::of);
    }

    private CompletableFuture<Optional<Pin>> ofGatewaySession(ServerWebExchange exchange) {
        SessionId id = RestSessions.gatewaySession(variable(exchange, "gateway"), variable(exchange, "session"));
        return heldBy(Holder.gatewaySession(id), exchange);
    }

    private CompletableFuture<Optional<Pin>> heldBy(Holder holder, ServerWebExchange exchange) {
        return exchange.getRequest().getMethod().equals(HttpMethod.DELETE)
                ? pins.find(holder)
                : sessions.require(holder).thenApply(Optional::of);
    }

    /** Reads the body, which may say whose the request is, and sends the same octets on. */
    private static Mono<Void> keepBody(ServerWebExchange exchange, GatewayFilterChain chain) {
        return DataBufferUtils.join(exchange.getRequest().getBody(), MAX_BODY_OCTETS)
                .map(buffer -> new ByteArrayDecoder().decode(buffer, ResolvableType.NONE, null, null))
                .defaultIfEmpty(new byte[0])
                .flatMap(body -> {
                    exchange.getAttributes().put(BODY, body);
                    var buffers = exchange.getResponse().bufferFactory();
                    ServerHttpRequest again = new ServerHttpRequestDecorator(exchange.getRequest()) {
                        @Override
                        public Flux<DataBuffer> getBody() {
                            return body.length == 0 ? Flux.empty() : Flux.just(buffers.wrap(body));
                        }
                    };
                    return chain.filter(exchange.mutate().request(again).build());
                });
    }

    private static String variable(ServerWebExchange exchange, String name) {
        return ServerWebExchangeUtils.getUriTemplateVariables(exchange).getOrDefault(name, "");
    }
}
