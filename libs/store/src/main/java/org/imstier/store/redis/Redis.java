package org.imstier.store.redis;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.imstier.common.concurrent.EventLoops;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.data.Octets;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.HashOperations;
import org.springframework.data.redis.core.RedisTemplate;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.serializer.RedisSerializer;

/**
 * The way to Redis: a pipelined native connection, whose results arrive on the event loop, and a template for the cold
 * paths. While Redis is away, commands fail at once with an {@link UnavailableException}.
 */
public final class Redis implements AutoCloseable {
    private final Scheduler templateThread = new Scheduler("redis-template", 1);
    private final LettuceConnectionFactory factory;
    private final HashOperations<String, String, String> hashes;
    private final Reconnector reconnector;
    private final Replication replication;
    private final Executor loop;
    private final OperationQueue operations;
    private final HashOperations<String, String, byte[]> binaryHashes;
    private final Consumer<LettuceConnectionFactory> release;

    /** The native connection that was in use when the template last ran. Only the template's thread touches it. */
    private Topology.@Nullable Link templateLink;

    private volatile StoredFormat format = StoredFormat.JSON;

    /** @param uri such as {@code redis://:password@host:6379} */
    public Redis(String uri) {
        this(RedisTarget.of(uri), Duration.ZERO);
    }

    /** @param startupWait how long to wait for Redis to be there */
    public Redis(RedisTarget target, Duration startupWait) {
        this(target, startupWait, EventLoops.named("redis"), EventLoops::stop);
    }

    /** @param loop stays running when the connection is closed */
    public Redis(RedisTarget target, Duration startupWait, EventLoop loop) {
        this(target, startupWait, loop, shared -> {});
    }

    private Redis(RedisTarget target, Duration startupWait, EventLoop loop, Consumer<EventLoop> release) {
        this(
                target.toFactory(SharedLoop.resourcesOn(loop), new DataRedisProperties()),
                target.replicas(),
                startupWait,
                loop,
                own -> {
                    own.destroy();
                    requireNonNull(own.getClientResources())
                            .shutdown(0, 1, TimeUnit.SECONDS)
                            .awaitUninterruptibly();
                    release.accept(loop);
                });
    }

    /** @param release frees what the caller has made for this connection alone */
    Redis(
            LettuceConnectionFactory factory,
            int replicas,
            Duration startupWait,
            EventLoop loop,
            Consumer<LettuceConnectionFactory> release) {
        factory.start();
        // Lettuce does not reconnect by itself here, so the factory has to notice that its connection is closed.
        factory.setValidateConnection(true);
        this.factory = factory;
        this.hashes = new StringRedisTemplate(factory).opsForHash();
        this.binaryHashes = binaryTemplate(factory).opsForHash();
        this.loop = loop;
        this.operations = new OperationQueue(loop, factory.isClusterAware(), this::send);
        this.release = release;
        this.replication = new Replication(replicas);
        this.reconnector = new Reconnector(new Topology(factory));
        try {
            reconnector.open(startupWait);
        } catch (UnavailableException e) {
            close();
            throw e;
        }
    }

    public boolean isConnected() {
        return reconnector.isUp();
    }

    /** Whether a sequence of operations is one atomic step and one round trip. On a cluster only each operation is. */
    public boolean hasAtomicSequences() {
        return !factory.isClusterAware();
    }

    /** The format in which records are written. It is format 1 until another is set. */
    public StoredFormat format() {
        return format;
    }

    public void setFormat(StoredFormat format) {
        this.format = format;
    }

    /** Runs an operation, in one script call with the others of this turn of the event loop. */
    public CompletableFuture<Reply> perform(Operation operation) {
        return operations.add(List.of(operation), false);
    }

    /**
     * Runs operations in their order, up to the first that returns anything: so the earlier ones are the conditions of
     * the later. It then waits for as many replicas as are configured.
     */
    public CompletableFuture<Reply> performDurably(List<Operation> sequence) {
        return operations.add(sequence, true);
    }

    public <T> CompletableFuture<T> call(
            Function<RedisClusterAsyncCommands<String, String>, CompletionStage<T>> command) {
        return on(link -> command.apply(link.commands()));
    }

    public CompletableFuture<Optional<String>> field(String hash, String name) {
        return call(commands -> commands.hget(hash, name)).thenApply(Optional::ofNullable);
    }

    /** Reads the values of those fields that exist, with the template and so off the event loop. */
    public CompletableFuture<List<String>> coldFields(String hash, List<String> names) {
        return cold(() ->
                hashes.multiGet(hash, names).stream().filter(Objects::nonNull).toList());
    }

    /** Reads a field that need not be text, as {@link #coldFields} does. */
    public CompletableFuture<Optional<Octets>> coldField(String hash, String name) {
        return cold(() -> Optional.ofNullable(binaryHashes.get(hash, name)).map(Octets::owning));
    }

    /** The {@code used_memory} of a single server, in octets. */
    public CompletableFuture<Long> usedMemory() {
        return call(commands -> commands.info("memory"))
                .thenApply(info -> Long.parseLong(info.replaceFirst("(?s).*?used_memory:(\\d+).*", "$1")));
    }

    public CompletableFuture<List<String>> fieldNames(String hash) {
        return cold(() -> List.copyOf(hashes.keys(hash)));
    }

    /**
     * Runs a script that returns an array of strings. If Redis does not have it yet, it is sent again, and later
     * commands overtake it.
     */
    public CompletableFuture<List<String>> run(Script script, List<String> keys, String... arguments) {
        return on(link -> run(link, script, keys, arguments));
    }

    /** Runs a script whose write is about to be acknowledged, and waits for as many replicas as are configured. */
    public CompletableFuture<List<String>> runDurably(Script script, List<String> keys, String... arguments) {
        return on(link -> run(link, script, keys, arguments)
                .thenCompose(reply -> replication.confirm(link, keys.get(0)).thenApply(confirmed -> reply)));
    }

    /** Runs a script that later commands must not overtake, by sending its source and not its digest. */
    public CompletableFuture<List<String>> runInOrder(Script script, List<String> keys, String... arguments) {
        return call(
                redis -> redis.eval(script.source(), ScriptOutputType.MULTI, keys.toArray(String[]::new), arguments));
    }

    @Override
    public void close() {
        reconnector.close();
        templateThread.close();
        release.accept(factory);
    }

    Executor loop() {
        return loop;
    }

    private CompletableFuture<byte[]> send(ScriptCall call, Script script, @Nullable String durableKey) {
        return on(link -> {
            CompletionStage<byte[]> replies = call.send(link.commands(), script);
            return durableKey == null || !replication.isWanted()
                    ? replies
                    : replies.thenCompose(
                            given -> replication.confirm(link, durableKey).thenApply(confirmed -> given));
        });
    }

    private static RedisTemplate<String, byte[]> binaryTemplate(LettuceConnectionFactory factory) {
        RedisTemplate<String, byte[]> template = new RedisTemplate<>();
        template.setConnectionFactory(factory);
        template.setDefaultSerializer(RedisSerializer.string());
        template.setHashValueSerializer(RedisSerializer.byteArray());
        template.afterPropertiesSet();
        return template;
    }

    /** The template blocks, so its operations run, and their results arrive, on a thread of its own. */
    private <T> CompletableFuture<T> cold(Supplier<T> operation) {
        return on(link -> CompletableFuture.supplyAsync(
                () -> {
                    Topology.Link current = reconnector.link();
                    if (!current.equals(templateLink)) {
                        // After a failover the template's connection may still lead to the former primary.
                        factory.resetConnection();
                        templateLink = current;
                    }
                    return operation.get();
                },
                templateThread.asExecutorService()));
    }

    private <T> CompletableFuture<T> on(Function<Topology.Link, CompletionStage<T>> work) {
        return Futures.attempt(() -> work.apply(reconnector.link())).exceptionally(failure -> {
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
