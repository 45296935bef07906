package org.imstier.store.redis;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.ssl.SslManagerBundle;

/**
 * docs/reference/configuration.md describes each setting.
 *
 * @param uri null to leave it to {@code spring.data.redis} where Redis is
 * @param startupWait how long a service that is starting waits for Redis
 * @param format the newest stored format that may be written
 */
@ConfigurationProperties(prefix = "tier.redis", ignoreUnknownFields = false)
record RedisSettings(
        @Nullable String uri,
        @DefaultValue("false") boolean cluster,
        @Nullable String password,
        @Nullable String sentinelPassword,
        @Nullable String sslBundle,
        @DefaultValue("0") int replicas,
        @DefaultValue("10m") Duration startupWait,
        @DefaultValue("2") int format) {

    RedisSettings {
        checkArgument(
                uri != null || (!cluster && password == null && sentinelPassword == null && sslBundle == null),
                "tier.redis.uri must be set for tier.redis.cluster, .password, .sentinel-password or .ssl-bundle to count");
        checkArgument(format == 1 || format == 2, "tier.redis.format must be 1 or 2");
        checkArgument(replicas >= 0, "tier.redis.replicas cannot be negative");
        checkArgument(
                sslBundle == null || requireNonNull(uri).strip().startsWith("rediss"),
                "tier.redis.ssl-bundle needs a URI that begins with rediss");
    }

    RedisTarget toTarget(SslBundles bundles) {
        SslManagerBundle managers =
                sslBundle == null ? null : bundles.getBundle(sslBundle).getManagers();
        return new RedisTarget(
                requireNonNull(uri).strip(),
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
