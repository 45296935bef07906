package org.imstier.store.redis;

import io.lettuce.core.RedisURI;
import io.lettuce.core.SslOptions;
import io.lettuce.core.cluster.RedisClusterURIUtil;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * Where Redis is.
 *
 * @param uri {@code redis://} or {@code redis-sentinel://}; with {@code rediss} for TLS
 * @param cluster whether the hosts of the URI are nodes of a Redis Cluster
 * @param password as it is, in place of one in the URI
 * @param keys our own certificate; null for none
 * @param trust null for the JVM's
 * @param replicas how many must have a write before it counts
 */
public record RedisTarget(
        String uri,
        boolean cluster,
        @Nullable String password,
        @Nullable String sentinelPassword,
        @Nullable KeyManagerFactory keys,
        @Nullable TrustManagerFactory trust,
        int replicas) {

    public static RedisTarget of(String uri) {
        return new RedisTarget(uri, false, null, null, null, null, 0);
    }

    List<RedisURI> addresses() {
        try {
            List<RedisURI> addresses =
                    cluster ? RedisClusterURIUtil.toRedisURIs(URI.create(uri)) : List.of(RedisURI.create(uri));
            if (password != null) {
                addresses.forEach(address -> address.setAuthentication(password));
            }
            if (sentinelPassword != null) {
                addresses.get(0).getSentinels().forEach(sentinel -> sentinel.setAuthentication(sentinelPassword));
            }
            return addresses;
        } catch (IllegalArgumentException | IllegalStateException e) {
            // The library's message would repeat the password.
            throw new IllegalArgumentException(
                    this + " is not a Redis URI; percent-encode any of @/?#% in its password");
        }
    }

    SslOptions ssl() {
        SslOptions.Builder ssl = SslOptions.builder().jdkSslProvider();
        Optional.ofNullable(keys).ifPresent(ssl::keyManager);
        Optional.ofNullable(trust).ifPresent(ssl::trustManager);
        return ssl.build();
    }

    /** Leaves the passwords out. */
    @Override
    public String toString() {
        return uri.replaceFirst("(?s)(^[^/]*//|^).*@", "$1");
    }
}
