package org.imstier.store.redis;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.base.Throwables;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.TimeoutOptions;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.async.RedisAsyncCommands;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.Delay;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;

/**
 * One pipelined connection, which reconnects by itself. Results arrive on its I/O thread. While Redis is away, commands
 * fail at once with an {@link UnavailableException}.
 */
public final class Redis implements AutoCloseable {
    private static final Duration COMMAND_TIMEOUT = Duration.ofSeconds(3);
    private static final Duration RECONNECT_DELAY = Duration.ofMillis(250);
    private static final int MAX_WAITING_COMMANDS = 50_000;

    private final ClientResources resources;
    private final RedisClient client;
    private final StatefulRedisConnection<String, String> connection;

    /** @param uri such as {@code redis://:password@host:6379} */
    public Redis(String uri) {
        RedisURI address = RedisURI.create(uri);
        resources = ClientResources.builder()
                .reconnectDelay(Delay.constant(RECONNECT_DELAY))
                .build();
        client = RedisClient.create(resources, address);
        client.setOptions(ClientOptions.builder()
                .disconnectedBehavior(ClientOptions.DisconnectedBehavior.REJECT_COMMANDS)
                .requestQueueSize(MAX_WAITING_COMMANDS)
                .timeoutOptions(TimeoutOptions.enabled(COMMAND_TIMEOUT))
                .build());
        try {
            connection = client.connect();
        } catch (RedisException e) {
            shutDown(client, resources);
            throw new UnavailableException(
                    "cannot use Redis at " + address.getHost() + ":" + address.getPort() + ": "
                            + Futures.describe(Throwables.getRootCause(e)),
                    e);
        }
    }

    public boolean isConnected() {
        return connection.isOpen();
    }

    public <T> CompletableFuture<T> call(Function<RedisAsyncCommands<String, String>, CompletionStage<T>> command) {
        return Futures.attempt(() -> command.apply(connection.async())).exceptionally(failure -> {
            throw new UnavailableException("Redis: " + Futures.describe(failure), Futures.cause(failure));
        });
    }

    public CompletableFuture<Optional<String>> field(String hash, String name) {
        return call(commands -> commands.hget(hash, name)).thenApply(Optional::ofNullable);
    }

    public CompletableFuture<List<String>> fieldNames(String hash) {
        return call(commands -> commands.hkeys(hash));
    }

    /**
     * Runs a script that returns an array of strings. If Redis does not have it yet, it is sent again, and later
     * commands overtake it.
     */
    public CompletableFuture<List<String>> run(Script script, List<String> keys, String... arguments) {
        String[] names = keys.toArray(String[]::new);
        return call(redis -> redis.<List<String>>evalsha(script.sha1(), ScriptOutputType.MULTI, names, arguments)
                .exceptionallyCompose(failure -> Futures.cause(failure) instanceof RedisNoScriptException
                        ? redis.eval(script.source(), ScriptOutputType.MULTI, names, arguments)
                        : failedFuture(failure)));
    }

    /** Like {@link #run}, for a caller that does not wait. It sends the whole script, and so keeps its turn. */
    public CompletableFuture<List<String>> runInOrder(Script script, List<String> keys, String... arguments) {
        return call(
                redis -> redis.eval(script.source(), ScriptOutputType.MULTI, keys.toArray(String[]::new), arguments));
    }

    @Override
    public void close() {
        shutDown(client, resources);
    }

    private static void shutDown(RedisClient client, ClientResources resources) {
        client.shutdown(Duration.ZERO, Duration.ofSeconds(1));
        resources.shutdown(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
