package org.imstier.master.rest;

import java.net.URI;
import org.imstier.service.guard.Guard;
import org.imstier.service.http.BearerKey;
import org.springframework.cloud.gateway.route.RouteLocator;
import org.springframework.cloud.gateway.route.builder.RouteLocatorBuilder;

/** The requests that token-service answers. */
public final class TokenServiceRoutes {
    private TokenServiceRoutes() {}

    public static RouteLocator build(RouteLocatorBuilder builder, URI url, BearerKey key, Guard guard) {
        return builder.routes()
                .route(
                        "token-service",
                        route -> route.path(
                                        "/api/v1/groups",
                                        "/api/v1/groups/{name}",
                                        "/api/v1/tokens/explain",
                                        "/api/v1/tokens/revoke",
                                        "/api/v1/keys",
                                        "/api/v1/keys/rotate")
                                .filters(filters -> filters.filter(Upstream.routing(
                                        (exchange, chain) -> Upstream.forward(exchange, chain, url, key, guard))))
                                .uri(url))
                .build();
    }
}
