package org.imstier.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Strings;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.SslOptions;
import io.lettuce.core.cluster.RedisClusterURIUtil;
import io.lettuce.core.resource.ClientResources;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;
import org.springframework.data.redis.connection.RedisClusterConfiguration;
import org.springframework.data.redis.connection.RedisConfiguration;
import org.springframework.data.redis.connection.RedisConfiguration.WithAuthentication;
import org.springframework.data.redis.connection.RedisSentinelConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.util.StringUtils;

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

    private static final Duration TIMEOUT = Duration.ofSeconds(2);
    private static final Pattern USER = Pattern.compile("[^/]*//([^:@/]+):[^@]*@");

    public static RedisTarget of(String uri) {
        return new RedisTarget(uri, false, null, null, null, null, 0);
    }

    /** @param tuning only its timeouts and its client name count */
    LettuceConnectionFactory toFactory(ClientResources resources, DataRedisProperties tuning) {
        List<RedisURI> addresses = addresses();
        SslOptions.Builder ssl = SslOptions.builder().jdkSslProvider();
        Optional.ofNullable(keys).ifPresent(ssl::keyManager);
        Optional.ofNullable(trust).ifPresent(ssl::trustManager);
        SocketOptions socket = SocketOptions.builder()
                .connectTimeout(requireNonNullElse(tuning.getConnectTimeout(), TIMEOUT))
                .build();
        var client = LettuceClientConfiguration.builder();
        Optional.ofNullable(Strings.emptyToNull(tuning.getClientName())).ifPresent(client::clientName);
        client.apply(addresses.get(0))
                .commandTimeout(requireNonNullElse(tuning.getTimeout(), TIMEOUT))
                .clientResources(resources)
                .clientOptions(ClientOptions.builder()
                        .socketOptions(socket)
                        .sslOptions(ssl.build())
                        .build());
        return new LettuceConnectionFactory(serversAt(addresses), client.build());
    }

    private List<RedisURI> addresses() {
        try {
            return cluster ? RedisClusterURIUtil.toRedisURIs(URI.create(uri)) : List.of(RedisURI.create(uri));
        } catch (IllegalArgumentException | IllegalStateException e) {
            // The library's message would repeat the password.
            throw new IllegalArgumentException(
                    this + " is not a Redis URI; percent-encode any of @/?#% in its password");
        }
    }

    private RedisConfiguration serversAt(List<RedisURI> addresses) {
        RedisConfiguration servers = LettuceConnectionFactory.createRedisConfiguration(addresses.get(0));
        if (cluster && servers instanceof WithAuthentication first) {
            RedisClusterConfiguration seeds = new RedisClusterConfiguration();
            addresses.forEach(seed -> seeds.clusterNode(seed.getHost(), seed.getPort()));
            seeds.setUsername(first.getUsername());
            seeds.setPassword(first.getPassword());
            servers = seeds;
        }
        if (password != null && servers instanceof WithAuthentication credentials) {
            // Lettuce drops the user of a URI whose password is empty.
            Matcher user = USER.matcher(uri);
            credentials.setUsername(user.lookingAt() ? StringUtils.uriDecode(user.group(1), UTF_8) : null);
            credentials.setPassword(password);
        }
        if (sentinelPassword != null && servers instanceof RedisSentinelConfiguration sentinels) {
            sentinels.setSentinelPassword(sentinelPassword);
        }
        return servers;
    }

    /** Leaves the passwords out. */
    @Override
    public String toString() {
        return uri.replaceFirst("(?s)(^[^/]*//|^).*@", "$1");
    }
}
