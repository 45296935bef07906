package org.imstier.store.redis;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.imstier.common.concurrent.EventLoops;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;

/**
 * A pipelined connection, which is kept up by itself. Results arrive on its I/O thread. While Redis is away, commands
 * fail at once with an {@link UnavailableException}.
 */
public final class Redis implements AutoCloseable {
    private final Lifeline lifeline;
    private final Replication replication;
    private final Runnable afterClose;
    private final Executor loop;

    /** @param uri such as {@code redis://:password@host:6379} */
    public Redis(String uri) {
        this(RedisTarget.of(uri), Duration.ZERO);
    }

    /** @param patience how long it waits for Redis to be there */
    public Redis(RedisTarget target, Duration patience) {
        this(target, patience, EventLoops.named("redis"), EventLoops::stop);
    }

    /** @param loop it outlives the connection */
    public Redis(RedisTarget target, Duration patience, EventLoop loop) {
        this(target, patience, loop, shared -> {});
    }

    private Redis(RedisTarget target, Duration patience, EventLoop loop, Consumer<EventLoop> release) {
        this.loop = loop;
        this.afterClose = () -> release.accept(loop);
        this.replication = new Replication(target.replicas());
        this.lifeline = new Lifeline(target, loop);
        try {
            lifeline.open(patience);
        } catch (UnavailableException e) {
            release.accept(loop);
            throw e;
        }
    }

    public boolean isConnected() {
        return lifeline.isUp();
    }

    public <T> CompletableFuture<T> call(
            Function<RedisClusterAsyncCommands<String, String>, CompletionStage<T>> command) {
        return on(link -> command.apply(link.commands()));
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
        return on(link -> run(link, script, keys, arguments));
    }

    /** Like {@link #run}, for a write that is about to be acknowledged: it waits for the replicas too, if it is to. */
    public CompletableFuture<List<String>> runDurably(Script script, List<String> keys, String... arguments) {
        return on(link -> run(link, script, keys, arguments)
                .thenCompose(reply -> replication.confirm(link, keys.get(0)).thenApply(confirmed -> reply)));
    }

    /** Like {@link #run}, for a caller that does not wait. It sends the whole script, and so keeps its turn. */
    public CompletableFuture<List<String>> runInOrder(Script script, List<String> keys, String... arguments) {
        return call(
                redis -> redis.eval(script.source(), ScriptOutputType.MULTI, keys.toArray(String[]::new), arguments));
    }

    @Override
    public void close() {
        lifeline.close();
        afterClose.run();
    }

    Executor loop() {
        return loop;
    }

    private <T> CompletableFuture<T> on(Function<Topology.Link, CompletionStage<T>> work) {
        return Futures.attempt(() -> work.apply(lifeline.link())).exceptionally(failure -> {
            throw new UnavailableException("Redis: " + Futures.describe(failure), Futures.cause(failure));
        });
    }

    private static CompletionStage<List<String>> run(
            Topology.Link link, Script script, List<String> keys, String... arguments) {
        String[] names = keys.toArray(String[]::new);
        return link.commands()
                .<List<String>>evalsha(script.sha1(), ScriptOutputType.MULTI, names, arguments)
                .exceptionallyCompose(failure -> Futures.cause(failure) instanceof RedisNoScriptException
                        ? link.commands().eval(script.source(), ScriptOutputType.MULTI, names, arguments)
                        : failedFuture(failure));
    }
}
