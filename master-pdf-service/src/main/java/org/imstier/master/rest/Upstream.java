package org.imstier.master.rest;

import java.net.URI;
import org.imstier.service.guard.Guard;
import org.imstier.service.http.BearerKey;
import org.springframework.cloud.gateway.filter.GatewayFilter;
import org.springframework.cloud.gateway.filter.GatewayFilterChain;
import org.springframework.cloud.gateway.filter.OrderedGatewayFilter;
import org.springframework.cloud.gateway.filter.RouteToRequestUrlFilter;
import org.springframework.cloud.gateway.support.ServerWebExchangeUtils;
import org.springframework.http.MediaType;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Sends a request on to a service behind the master, with that service's key in the place of the caller's. */
final class Upstream {
    private Upstream() {}

    static Mono<Void> forward(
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

    /** Puts a filter after the one that sets the route's own URI, which it replaces. */
    static GatewayFilter routing(GatewayFilter filter) {
        return new OrderedGatewayFilter(filter, RouteToRequestUrlFilter.ROUTE_TO_URL_FILTER_ORDER + 1);
    }
}
