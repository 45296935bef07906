package org.imstier.master.rest;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.master.MasterSettings;
import org.imstier.service.guard.Guard;
import org.imstier.service.http.BearerKey;
import org.springframework.cloud.gateway.route.RouteLocator;
import org.springframework.cloud.gateway.route.builder.RouteLocatorBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The requests that token-service answers. */
@Configuration(proxyBeanMethods = false)
class TokenServiceRoutes {
    @Bean
    RouteLocator tokenRoutes(RouteLocatorBuilder builder, MasterSettings settings, Scheduler scheduler) {
        URI url = settings.tokenService().url();
        BearerKey key = requireNonNullElse(settings.tokenService().key(), settings.pdfKey());
        Guard guard = new Guard("token-service", settings.restTimeout(), scheduler);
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
