package org.imstier.master.rest;

import java.net.URI;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.service.guard.Guards;
import org.imstier.service.http.BearerKey;
import org.imstier.service.http.Ues;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.PinDirectory;
import org.springframework.cloud.gateway.filter.GatewayFilter;
import org.springframework.cloud.gateway.filter.GatewayFilterChain;
import org.springframework.cloud.gateway.filter.RouteToRequestUrlFilter;
import org.springframework.cloud.gateway.support.ServerWebExchangeUtils;
import org.springframework.core.Ordered;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Sends a request about a UE to the PDF that the UE is pinned to. */
public final class PinnedPdfFilter implements GatewayFilter, Ordered {
    public static final String PATH = "/api/v1/ues/{ue}";

    private final PinDirectory pins;
    private final BearerKey pdfKey;
    private final Guards guards;

    public PinnedPdfFilter(PinDirectory pins, BearerKey pdfKey, Guards guards) {
        this.pins = pins;
        this.pdfKey = pdfKey;
        this.guards = guards;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, GatewayFilterChain chain) {
        String ue = ServerWebExchangeUtils.getUriTemplateVariables(exchange).getOrDefault("ue", "");
        return Mono.fromFuture(() -> Ues.pinOf(ue, pins)).flatMap(pin -> {
            LivePdf pdf = pin.pdf();
            if (pdf == null) {
                return Mono.error(new UnavailableException("no PDF is live"));
            }
            URI url = pdf.url().resolve(exchange.getRequest().getURI().getRawPath());
            exchange.getAttributes().put(ServerWebExchangeUtils.GATEWAY_REQUEST_URL_ATTR, url);
            ServerWebExchange authorized = exchange.mutate()
                    .request(request -> request.headers(pdfKey::addTo))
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
