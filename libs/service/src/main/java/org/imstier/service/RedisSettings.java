package org.imstier.service;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import org.imstier.service.settings.Settings;
import org.imstier.store.redis.RedisTarget;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.ssl.SslManagerBundle;

/**
 * docs/configuration.md describes each setting.
 *
 * @param startupWait how long a service that is starting waits for Redis
 */
@ConfigurationProperties(prefix = "tier.redis", ignoreUnknownFields = false)
record RedisSettings(
        String uri,
        @DefaultValue("false") boolean cluster,
        @Nullable String password,
        @Nullable String sentinelPassword,
        @Nullable String sslBundle,
        @DefaultValue("0") int replicas,
        @DefaultValue("10m") Duration startupWait) {

    RedisSettings {
        Settings.require(uri, "tier.redis.uri");
        checkArgument(replicas >= 0, "tier.redis.replicas cannot be negative");
        checkArgument(
                sslBundle == null || uri.strip().startsWith("rediss"),
                "tier.redis.ssl-bundle needs a URI that begins with rediss");
    }

    RedisTarget toTarget(SslBundles bundles) {
        SslManagerBundle managers =
                sslBundle == null ? null : bundles.getBundle(sslBundle).getManagers();
        return new RedisTarget(
                uri.strip(),
                cluster,
                password,
                sentinelPassword,
                managers == null ? null : managers.getKeyManagerFactory(),
                managers == null ? null : managers.getTrustManagerFactory(),
                replicas);
    }

    /** Leaves the passwords out. */
    @Override
    public String toString() {
        return "RedisSettings";
    }
}
