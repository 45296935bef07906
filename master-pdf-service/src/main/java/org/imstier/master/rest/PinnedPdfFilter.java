package org.imstier.master.rest;

import java.net.URI;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.service.guard.Guards;
import org.imstier.service.http.BearerKey;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.springframework.cloud.gateway.filter.GatewayFilter;
import org.springframework.cloud.gateway.filter.GatewayFilterChain;
import org.springframework.cloud.gateway.filter.RouteToRequestUrlFilter;
import org.springframework.cloud.gateway.support.ServerWebExchangeUtils;
import org.springframework.core.Ordered;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Sends a request to the PDF of its pin. */
final class PinnedPdfFilter implements GatewayFilter, Ordered {
    private final Function<ServerWebExchange, CompletableFuture<Optional<Pin>>> locator;
    private final BearerKey pdfKey;
    private final Guards guards;

    /** @param locator finds the pin; none means that what the request would delete has gone already */
    PinnedPdfFilter(
            Function<ServerWebExchange, CompletableFuture<Optional<Pin>>> locator, BearerKey pdfKey, Guards guards) {
        this.locator = locator;
        this.pdfKey = pdfKey;
        this.guards = guards;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, GatewayFilterChain chain) {
        return Mono.fromFuture(() -> locator.apply(exchange)).flatMap(pin -> {
            if (pin.isEmpty()) {
                exchange.getResponse().setStatusCode(HttpStatus.NO_CONTENT);
                return exchange.getResponse().setComplete();
            }
            LivePdf pdf = pin.get().pdf();
            if (pdf == null) {
                return Mono.error(new UnavailableException("no PDF is live"));
            }
            URI asked = exchange.getRequest().getURI();
            URI url = pdf.url()
                    .resolve(asked.getRawPath() + (asked.getRawQuery() == null ? "" : "?" + asked.getRawQuery()));
            exchange.getAttributes().put(ServerWebExchangeUtils.GATEWAY_REQUEST_URL_ATTR, url);
            ServerWebExchange authorized = exchange.mutate()
                    .request(request -> request.headers(headers -> {
                        pdfKey.addTo(headers);
                        // A body is JSON, also when curl has called it a form.
                        headers.setContentType(MediaType.APPLICATION_JSON);
                    }))
                    .build();
            return guards.of(pdf.identity()).call(chain.filter(authorized));
        });
    }

    /** After the filter that sets the route's own URI, which only stands in for the PDF's. */
    @Override
    public int getOrder() {
        return RouteToRequestUrlFilter.ROUTE_TO_URL_FILTER_ORDER + 1;
    }
}
