package org.imstier.master.rest;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.util.Optional;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.master.MasterSettings;
import org.imstier.service.guard.Guard;
import org.imstier.service.guard.Guards;
import org.imstier.service.http.BearerKey;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.springframework.cloud.gateway.filter.GatewayFilterChain;
import org.springframework.cloud.gateway.filter.RouteToRequestUrlFilter;
import org.springframework.cloud.gateway.support.ServerWebExchangeUtils;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Sends a request on to a service behind the master, with that service's key in the place of the caller's. */
@Component
final class Upstream {
    /** After the filter that sets the route's own URI, which is replaced here. */
    static final int ORDER = RouteToRequestUrlFilter.ROUTE_TO_URL_FILTER_ORDER + 1;

    private final MasterSettings settings;
    private final Guards pdfGuards;
    private final Guard tokenGuard;

    Upstream(MasterSettings settings, Scheduler scheduler) {
        this.settings = settings;
        this.pdfGuards = new Guards(settings.restTimeout(), scheduler);
        this.tokenGuard = new Guard("token-service", settings.restTimeout(), scheduler);
    }

    Mono<Void> toTokenService(ServerWebExchange exchange, GatewayFilterChain chain) {
        MasterSettings.TokenService service = settings.tokenService();
        return forward(
                exchange, chain, service.url(), requireNonNullElse(service.key(), settings.pdfKey()), tokenGuard);
    }

    Mono<Void> toPdf(ServerWebExchange exchange, GatewayFilterChain chain, Optional<Pin> pin) {
        if (pin.isEmpty()) {
            exchange.getResponse().setStatusCode(HttpStatus.NO_CONTENT);
            return exchange.getResponse().setComplete();
        }
        LivePdf pdf = pin.map(Pin::pdf).orElseThrow(() -> new UnavailableException("no PDF is live"));
        return forward(exchange, chain, pdf.url(), settings.pdfKey(), pdfGuards.of(pdf.identity()));
    }

    private static Mono<Void> forward(
            ServerWebExchange exchange, GatewayFilterChain chain, URI root, BearerKey key, Guard guard) {
        URI asked = exchange.getRequest().getURI();
        URI url = root.resolve(asked.getRawPath() + (asked.getRawQuery() == null ? "" : "?" + asked.getRawQuery()));
        exchange.getAttributes().put(ServerWebExchangeUtils.GATEWAY_REQUEST_URL_ATTR, url);
        ServerWebExchange authorized = exchange.mutate()
                .request(request -> request.headers(headers -> {
                    key.addTo(headers);
                    // A body is JSON, also when curl has called it a form.
                    headers.setContentType(MediaType.APPLICATION_JSON);
                }))
                .build();
        return guard.call(chain.filter(authorized));
    }
}
