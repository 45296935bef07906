package org.imstier.store.redis;

import static com.google.common.base.Preconditions.checkArgument;

import io.lettuce.core.resource.ClientResources;
import io.netty.channel.EventLoop;
import java.util.regex.Pattern;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.DependsOn;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

/** A service's {@link Redis}, on Spring Boot's own connection factory unless {@code tier.redis.uri} is set. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({RedisSettings.class, DataRedisProperties.class})
public class RedisBeans {
    private static final Pattern URL = Pattern.compile(
            "rediss?://(([\\w.~!$&'()*+,;=:-]|%\\p{XDigit}{2})*@)?([a-zA-Z0-9.-]+|\\[[\\p{XDigit}:.]+])(:\\d+)?(/\\d*)?");

    /** Both kinds of factory are built on these. The scheduler stops the event loop, and so has to outlive them. */
    @Bean(destroyMethod = "shutdown")
    @DependsOn("scheduler")
    ClientResources redisResources(EventLoop loop, DataRedisProperties spring) {
        // Spring Boot's own complaint would quote the password.
        checkArgument(
                spring.getUrl() == null || URL.matcher(spring.getUrl()).matches(),
                "spring.data.redis.url is not redis[s]://USER:PASSWORD@HOST:PORT/DATABASE; percent-encode its password");
        checkArgument(
                spring.getMasterreplica() == null && spring.getLettuce().getReadFrom() == null,
                "spring.data.redis.masterreplica and .lettuce.read-from are not supported: a replica's data may be stale");
        return SharedLoop.resourcesOn(loop);
    }

    @Bean
    @ConditionalOnProperty("tier.redis.uri")
    LettuceConnectionFactory redisConnectionFactory(
            RedisSettings settings, DataRedisProperties spring, SslBundles bundles, ClientResources resources) {
        return settings.toTarget(bundles).toFactory(resources, spring);
    }

    @Bean
    @DependsOn("redisResources")
    Redis redis(LettuceConnectionFactory factory, RedisSettings settings, EventLoop loop) {
        return new Redis(factory, settings.replicas(), settings.startupWait(), loop, managed -> {});
    }

    @Bean
    FormatChoice formatChoice(Redis redis, RedisSettings settings) {
        return new FormatChoice(redis, settings.format() == 1 ? StoredFormat.JSON : StoredFormat.PACKED);
    }
}
