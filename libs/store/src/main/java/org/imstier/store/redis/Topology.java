package org.imstier.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.TimeoutOptions;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.ClusterClientOptions;
import io.lettuce.core.cluster.ClusterTopologyRefreshOptions;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import io.lettuce.core.resource.ClientResources;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** One way in which Redis servers are arranged. It makes connections. */
sealed interface Topology {
    Duration TIMEOUT = Duration.ofSeconds(2);
    int MAX_WAITING_COMMANDS = 50_000;

    /** One pipelined connection to each primary. */
    record Link(
            StatefulConnection<String, String> connection,
            RedisClusterAsyncCommands<String, String> commands,
            Function<String, CompletableFuture<RedisClusterAsyncCommands<String, String>>> primaryOf) {}

    /** It blocks, and throws a {@link RedisException}. */
    Link connect();

    AbstractRedisClient client();

    static Topology of(RedisTarget target, ClientResources resources) {
        List<RedisURI> addresses = target.addresses();
        addresses.forEach(address -> address.setTimeout(TIMEOUT));
        addresses.get(0).getSentinels().forEach(sentinel -> sentinel.setTimeout(TIMEOUT));
        ClientOptions options = ClientOptions.builder()
                .disconnectedBehavior(ClientOptions.DisconnectedBehavior.REJECT_COMMANDS)
                .requestQueueSize(MAX_WAITING_COMMANDS)
                .timeoutOptions(TimeoutOptions.enabled(TIMEOUT))
                .socketOptions(SocketOptions.builder().connectTimeout(TIMEOUT).build())
                .sslOptions(target.ssl())
                .build();
        return target.cluster()
                ? Cluster.of(resources, addresses, options)
                : Single.of(resources, addresses.get(0), options);
    }

    /** One server, or the primary that the sentinels name at the time. */
    record Single(RedisClient client) implements Topology {
        /** The library's own reconnection would send again what may have been carried out. */
        static Single of(ClientResources resources, RedisURI address, ClientOptions options) {
            RedisClient client = RedisClient.create(resources, address);
            client.setOptions(options.mutate().autoReconnect(false).build());
            return new Single(client);
        }

        @Override
        public Link connect() {
            StatefulRedisConnection<String, String> connection = client.connect(Utf8Codec.INSTANCE);
            return new Link(connection, connection.async(), key -> completedFuture(connection.async()));
        }
    }

    /** Redis Cluster. */
    record Cluster(RedisClusterClient client) implements Topology {
        /** A primary that has vanished sends no redirection, so only asking finds its successor. */
        private static final Duration REFRESH_PAUSE = Duration.ofSeconds(2);

        static Cluster of(ClientResources resources, List<RedisURI> seeds, ClientOptions options) {
            RedisClusterClient client = RedisClusterClient.create(resources, seeds);
            client.setOptions(ClusterClientOptions.builder(options)
                    // The connection to a node is opened by its first command, which has to wait for it.
                    .disconnectedBehavior(ClientOptions.DisconnectedBehavior.DEFAULT)
                    .topologyRefreshOptions(ClusterTopologyRefreshOptions.builder()
                            .enablePeriodicRefresh(REFRESH_PAUSE)
                            .build())
                    .build());
            return new Cluster(client);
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
