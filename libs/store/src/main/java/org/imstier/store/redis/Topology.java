package org.imstier.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.TimeoutOptions;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.ClusterClientOptions;
import io.lettuce.core.cluster.ClusterTopologyRefreshOptions;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.springframework.data.redis.connection.RedisClusterConfiguration;
import org.springframework.data.redis.connection.RedisSentinelConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

/** Opens native connections with the client of a Spring Data Redis factory, for one arrangement of servers. */
sealed interface Topology {

    int MAX_WAITING_COMMANDS = 50_000;

    /** One pipelined connection to each primary. */
    record Link(
            StatefulConnection<String, String> connection,
            RedisClusterAsyncCommands<String, String> commands,
            Function<String, CompletableFuture<RedisClusterAsyncCommands<String, String>>> primaryOf) {}

    /** Blocks until connected, or throws a {@link RedisException}. */
    Link connect();

    /** The servers, for a log line. */
    String address();

    /** Gives the factory's client the options that the tier relies on, whichever settings have made the factory. */
    static Topology of(LettuceConnectionFactory factory) {
        AbstractRedisClient client = factory.getRequiredNativeClient();
        ClientOptions options = client.getOptions()
                .mutate()
                .requestQueueSize(MAX_WAITING_COMMANDS)
                .timeoutOptions(
                        TimeoutOptions.enabled(factory.getClientConfiguration().getCommandTimeout()))
                .build();
        RedisClusterConfiguration cluster = factory.getClusterConfiguration();
        if (cluster != null) {
            return Cluster.of(
                    (RedisClusterClient) client,
                    (ClusterClientOptions) options,
                    "the cluster " + cluster.getClusterNodes());
        }
        RedisSentinelConfiguration sentinel = factory.getSentinelConfiguration();
        String address = sentinel == null
                ? factory.getHostName() + ":" + factory.getPort()
                : "the sentinels " + sentinel.getSentinels();
        return Single.of((RedisClient) client, options, address);
    }

    /** One server, or the primary that the sentinels name at the time. */
    record Single(RedisClient client, String address) implements Topology {
        /** Lettuce's own reconnection would send again what may have been carried out. */
        static Single of(RedisClient client, ClientOptions options, String address) {
            client.setOptions(options.mutate()
                    .autoReconnect(false)
                    .disconnectedBehavior(ClientOptions.DisconnectedBehavior.REJECT_COMMANDS)
                    .build());
            return new Single(client, address);
        }

        @Override
        public Link connect() {
            StatefulRedisConnection<String, String> connection = client.connect(Utf8Codec.INSTANCE);
            return new Link(connection, connection.async(), key -> completedFuture(connection.async()));
        }
    }

    /** Redis Cluster. */
    record Cluster(RedisClusterClient client, String address) implements Topology {
        /** A primary that has vanished sends no redirection, so only asking finds its successor. */
        private static final Duration REFRESH_PAUSE = Duration.ofSeconds(2);

        /** Commands are not rejected while disconnected: the first one for a node opens the connection to it. */
        static Cluster of(RedisClusterClient client, ClusterClientOptions options, String address) {
            ClusterTopologyRefreshOptions given = options.getTopologyRefreshOptions();
            client.setOptions(options.mutate()
                    .topologyRefreshOptions(ClusterTopologyRefreshOptions.builder()
                            .dynamicRefreshSources(given.useDynamicRefreshSources())
                            .enablePeriodicRefresh(
                                    given.isPeriodicRefreshEnabled() ? given.getRefreshPeriod() : REFRESH_PAUSE)
                            .build())
                    .build());
            return new Cluster(client, address);
        }

        @Override
        public Link connect() {
            client.refreshPartitions();
            StatefulRedisClusterConnection<String, String> connection = client.connect(Utf8Codec.INSTANCE);
            return new Link(connection, connection.async(), key -> {
                RedisURI primary = connection
                        .getPartitions()
                        .getMasterBySlot(SlotHash.getSlot(key))
                        .getUri();
                // By host and port it is the connection that the key's commands take, which WAIT needs.
                return connection
                        .getConnectionAsync(primary.getHost(), primary.getPort())
                        .thenApply(StatefulRedisConnection::async);
            });
        }
    }
}
