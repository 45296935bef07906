package org.imstier.service.security;

import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.WebFilter;

/** Every request but a health probe needs a bearer token. There are no cookies, and so no sessions and no CSRF. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(HttpSettings.class)
@Import({AccessControl.class, CallerController.class})
public class SecurityConfiguration {
    /** Applies the access control on WebFlux, and marks an AF's requests as its own. */
    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE + 1)
    WebFilter security(AccessControl access) {
        return (exchange, chain) -> {
            ServerHttpRequest request = exchange.getRequest();
            String authorization = request.getHeaders().getFirst(HttpHeaders.AUTHORIZATION);
            return access.admit(request.getMethod(), request.getPath(), authorization)
                    .doOnNext(caller -> exchange.getAttributes().put(AccessControl.CALLER, caller))
                    .map(caller -> SessionOwner.stamp(exchange, caller))
                    .defaultIfEmpty(exchange)
                    .flatMap(chain::filter);
        };
    }
}
