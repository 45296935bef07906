package org.imstier.service.security;

import static com.google.common.base.Preconditions.checkArgument;

import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.imstier.service.http.BearerKey;
import org.imstier.service.settings.Settings;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Without a key or a client of any kind, only the health probes are served.
 *
 * @param key the key of an operator
 * @param metricsKey the key of Prometheus
 * @param rate the requests that each caller may make in a second
 */
@ConfigurationProperties(prefix = "tier.http", ignoreUnknownFields = false)
record HttpSettings(
        @Nullable BearerKey key,
        @Nullable BearerKey metricsKey,
        @DefaultValue List<Client> clients,
        @Nullable Jwt jwt,
        @DefaultValue("10000") int rate) {

    /** A caller with a key of its own. */
    record Client(String name, Role role, BearerKey key) {
        Client {
            Settings.require(name, "tier.http.clients[].name");
            Settings.require(role, "tier.http.clients[].role");
            Settings.require(key, "tier.http.clients[].key");
        }
    }

    /** An OAuth2 server whose access tokens are taken. */
    record Jwt(
            URI jwkSetUri,
            String issuer,
            String audience,
            @DefaultValue("role") String roleClaim) {
        Jwt {
            Settings.require(jwkSetUri, "tier.http.jwt.jwk-set-uri");
            Settings.require(issuer, "tier.http.jwt.issuer");
            Settings.require(audience, "tier.http.jwt.audience");
        }
    }

    HttpSettings {
        checkArgument(rate > 0, "tier.http.rate must be at least 1");
    }

    Map<BearerKey, Caller> callers() {
        Map<BearerKey, Caller> callers = new LinkedHashMap<>();
        checkArgument(key == null || !key.equals(metricsKey), "tier.http.metrics-key must differ from tier.http.key");
        Optional.ofNullable(key).ifPresent(own -> callers.put(own, new Caller("operator", Role.OPERATOR)));
        Optional.ofNullable(metricsKey).ifPresent(own -> callers.put(own, new Caller("metrics", Role.METRICS)));
        clients.forEach(client -> checkArgument(
                callers.put(client.key(), new Caller(client.name(), client.role())) == null,
                "tier.http.clients: %s has another's key",
                client.name()));
        return callers;
    }
}
