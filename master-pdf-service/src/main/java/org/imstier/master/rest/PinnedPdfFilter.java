package org.imstier.master.rest;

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
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Sends a request to the PDF of its pin. */
final class PinnedPdfFilter implements GatewayFilter {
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
            return Upstream.forward(exchange, chain, pdf.url(), pdfKey, guards.of(pdf.identity()));
        });
    }
}
