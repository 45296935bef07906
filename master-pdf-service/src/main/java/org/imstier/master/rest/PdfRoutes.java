package org.imstier.master.rest;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.id.SessionId;
import org.imstier.master.MasterSettings;
import org.imstier.service.api.RestSessions;
import org.imstier.service.guard.Guards;
import org.imstier.service.http.Ues;
import org.imstier.service.routing.SessionPins;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.springframework.cloud.gateway.filter.GatewayFilterChain;
import org.springframework.cloud.gateway.route.Route;
import org.springframework.cloud.gateway.route.RouteLocator;
import org.springframework.cloud.gateway.route.builder.BooleanSpec;
import org.springframework.cloud.gateway.route.builder.Buildable;
import org.springframework.cloud.gateway.route.builder.RouteLocatorBuilder;
import org.springframework.cloud.gateway.support.ServerWebExchangeUtils;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The requests that a PDF answers, and how each finds its pin. */
@Component
record PdfRoutes(
        PinDirectory pins, SessionPins sessions, RestSessions rest, MasterSettings settings, Guards restGuards) {
    private static final String PINNED_PDF = "http://pinned-pdf.invalid";
    private static final String GATEWAY_SESSION = "/api/v1/gateways/{gateway}/sessions/{session}";
    private static final String BODY = PdfRoutes.class.getName() + ".body";
    private static final int MAX_BODY_OCTETS = 256 * 1024;

    /** The first route that matches counts. */
    @Bean
    RouteLocator pinnedRoutes(RouteLocatorBuilder builder) {
        return builder.routes()
                .route(
                        "ues",
                        route -> to(
                                route.path(
                                        "/api/v1/ues/{ue}",
                                        "/api/v1/ues/{ue}/sessions",
                                        "/api/v1/ues/{ue}/rules",
                                        "/api/v1/ues/{ue}/rules/{name}"),
                                this::ofUe))
                .route(
                        "new-sessions",
                        route -> to(route.method(HttpMethod.POST).and().path("/api/v1/sessions"), this::ofNewSession))
                .route(
                        "sessions",
                        route -> to(
                                route.path("/api/v1/sessions/{session}", "/api/v1/sessions/{session}/abort"),
                                this::ofSession))
                .route(
                        "new-gateway-sessions",
                        route ->
                                to(route.method(HttpMethod.PUT).and().path(GATEWAY_SESSION), this::ofNewGatewaySession))
                .route(
                        "gateway-sessions",
                        route -> to(
                                route.path(GATEWAY_SESSION, GATEWAY_SESSION + "/contexts/**"), this::ofGatewaySession))
                .build();
    }

    /** @param locator finds the pin; none means that what the request would delete has gone already */
    private Buildable<Route> to(
            BooleanSpec route, Function<ServerWebExchange, CompletableFuture<Optional<Pin>>> locator) {
        return route.filters(filters -> filters.filter(PdfRoutes::keepBody)
                        .filter(Upstream.routing((exchange, chain) -> Mono.fromFuture(() -> locator.apply(exchange))
                                .flatMap(pin -> forward(exchange, chain, pin)))))
                .uri(PINNED_PDF);
    }

    private Mono<Void> forward(ServerWebExchange exchange, GatewayFilterChain chain, Optional<Pin> pin) {
        if (pin.isEmpty()) {
            exchange.getResponse().setStatusCode(HttpStatus.NO_CONTENT);
            return exchange.getResponse().setComplete();
        }
        LivePdf pdf = pin.get().pdf();
        return pdf == null
                ? Mono.error(new UnavailableException("no PDF is live"))
                : Upstream.forward(exchange, chain, pdf.url(), settings.pdfKey(), restGuards.of(pdf.identity()));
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
        return sessions.reserve(rest.pinOfGateway(
                        variable(exchange, "gateway"),
                        variable(exchange, "session"),
                        exchange.getRequiredAttribute(BODY)))
                .thenApply(Optional::of);
    }

    private CompletableFuture<Optional<Pin>> ofGatewaySession(ServerWebExchange exchange) {
        return heldBy(
                Holder.gatewaySession(
                        RestSessions.gatewaySession(variable(exchange, "gateway"), variable(exchange, "session"))),
                exchange);
    }

    private CompletableFuture<Optional<Pin>> heldBy(Holder holder, ServerWebExchange exchange) {
        return exchange.getRequest().getMethod().equals(HttpMethod.DELETE)
                ? pins.find(holder)
                : sessions.require(holder).thenApply(Optional::of);
    }

    /** Reads the body, which may say whose the request is, and sends the same octets on. */
    private static Mono<Void> keepBody(ServerWebExchange exchange, GatewayFilterChain chain) {
        return DataBufferUtils.join(exchange.getRequest().getBody(), MAX_BODY_OCTETS)
                .map(buffer -> {
                    byte[] body = new byte[buffer.readableByteCount()];
                    DataBufferUtils.release(buffer.read(body));
                    return body;
                })
                .defaultIfEmpty(new byte[0])
                .flatMap(body -> {
                    exchange.getAttributes().put(BODY, body);
                    ServerHttpRequest again = new ServerHttpRequestDecorator(exchange.getRequest()) {
                        @Override
                        public Flux<DataBuffer> getBody() {
                            return body.length == 0
                                    ? Flux.empty()
                                    : Flux.just(exchange.getResponse()
                                            .bufferFactory()
                                            .wrap(body));
                        }
                    };
                    return chain.filter(exchange.mutate().request(again).build());
                });
    }

    private static String variable(ServerWebExchange exchange, String name) {
        return ServerWebExchangeUtils.getUriTemplateVariables(exchange).getOrDefault(name, "");
    }
}
