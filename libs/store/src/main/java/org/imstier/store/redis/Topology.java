package org.imstier.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.TimeoutOptions;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.ClusterClientOptions;
import io.lettuce.core.cluster.ClusterTopologyRefreshOptions;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

/** Opens native connections with the client of a Spring Data Redis factory, for one arrangement of servers. */
record Topology(LettuceConnectionFactory factory) {
    private static final int MAX_WAITING_COMMANDS = 50_000;

    /** A cluster's primary that has vanished sends no redirection, so only asking finds its successor. */
    private static final Duration REFRESH_PAUSE = Duration.ofSeconds(2);

    /** One pipelined connection to each primary. */
    record Link(
            StatefulConnection<String, String> connection,
            RedisClusterAsyncCommands<String, String> commands,
            Function<String, CompletableFuture<RedisClusterAsyncCommands<String, String>>> primaryOf) {}

    /** Gives the factory's client the options that the tier relies on, whichever settings have made the factory. */
    Topology {
        AbstractRedisClient client = factory.getRequiredNativeClient();
        Duration timeout = factory.getClientConfiguration().getCommandTimeout();
        ClientOptions.Builder options = client.getOptions()
                .mutate()
                .requestQueueSize(MAX_WAITING_COMMANDS)
                .timeoutOptions(TimeoutOptions.enabled(timeout));
        if (client instanceof RedisClusterClient cluster && options instanceof ClusterClientOptions.Builder ofCluster) {
            // Commands are not rejected while disconnected: the first one for a node opens the connection to it.
            ClusterTopologyRefreshOptions given = ofCluster.build().getTopologyRefreshOptions();
            ofCluster.topologyRefreshOptions(ClusterTopologyRefreshOptions.builder()
                    .dynamicRefreshSources(given.useDynamicRefreshSources())
                    .enablePeriodicRefresh(given.isPeriodicRefreshEnabled() ? given.getRefreshPeriod() : REFRESH_PAUSE)
                    .build());
            cluster.setOptions(ofCluster.build());
        } else {
            // Lettuce's own reconnection would send again what may have been carried out.
            options.autoReconnect(false).disconnectedBehavior(ClientOptions.DisconnectedBehavior.REJECT_COMMANDS);
            ((RedisClient) client).setOptions(options.build());
        }
    }

    /** Blocks until connected to the cluster, the one server or the sentinels' primary; or throws a RedisException. */
    Link connect() {
        if (factory.getRequiredNativeClient() instanceof RedisClusterClient cluster) {
            return connect(cluster);
        }
        var connection = ((RedisClient) factory.getRequiredNativeClient()).connect(Utf8Codec.INSTANCE);
        return new Link(connection, connection.async(), key -> completedFuture(connection.async()));
    }

    /** The servers, for a log line. */
    String address() {
        var cluster = factory.getClusterConfiguration();
        var sentinel = factory.getSentinelConfiguration();
        if (cluster != null) {
            return "the cluster " + cluster.getClusterNodes();
        }
        return sentinel == null
                ? factory.getHostName() + ":" + factory.getPort()
                : "the sentinels " + sentinel.getSentinels();
    }

    private static Link connect(RedisClusterClient cluster) {
        cluster.refreshPartitions();
        var connection = cluster.connect(Utf8Codec.INSTANCE);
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
