package org.imstier.store.redis;

import com.google.common.base.Stopwatch;
import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.lettuce.core.RedisException;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.Delay;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a connection to Redis. It replaces one that is closed, silent, or no longer to a primary: a host that has
 * vanished closes nothing.
 */
final class Lifeline implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(Lifeline.class);
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final List<String> REFUSALS = List.of("WRONGPASS", "NOAUTH", "NOPERM");

    /** It writes nothing, and only a primary runs it. In a cluster it goes to the pin directory's. */
    private static final String PROBE_KEY = "tier:{directory}:probe";

    private final RedisTarget target;
    private final ClientResources resources;
    private final Scheduler thread = new Scheduler("redis-lifeline", 1);
    private final Topology topology;
    private volatile Topology.@Nullable Link link;
    private volatile boolean closed;
    private volatile String fault = "it has not been connected yet";

    Lifeline(RedisTarget target, EventLoop loop) {
        this.resources = SharedLoop.resourcesOn(loop)
                .reconnectDelay(Delay.constant(PAUSE))
                .build();
        this.target = target;
        this.topology = Topology.of(target, resources);
    }

    /** Blocks until Redis serves, unless it refuses us or the time is up. */
    void open(Duration patience) {
        Stopwatch waiting = Stopwatch.createStarted();
        for (boolean first = true; !connect(); first = false) {
            if (waiting.elapsed().compareTo(patience) >= 0 || REFUSALS.stream().anyMatch(fault::contains)) {
                close();
                throw new UnavailableException("cannot use Redis at " + target + ": " + fault);
            }
            if (first) {
                log.warn("Waiting for Redis at {}: {}", target, fault);
            }
            Uninterruptibles.sleepUninterruptibly(PAUSE);
        }
        thread.every(PAUSE, this::tend);
    }

    boolean isUp() {
        Topology.Link current = link;
        return current != null && current.connection().isOpen();
    }

    Topology.Link link() {
        Topology.Link current = link;
        if (current == null) {
            throw new UnavailableException(fault);
        }
        return current;
    }

    @Override
    public void close() {
        closed = true;
        thread.close();
        topology.client().shutdown(Duration.ZERO, Duration.ofSeconds(1));
        resources.shutdown(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private void tend() {
        Topology.Link current = link;
        // Twice, since a process that was itself paused finds every time limit passed.
        if (current != null && !serves(current) && !serves(current) && !closed) {
            log.warn("Redis at {} is away: {}", target, fault);
            link = null;
            Futures.detach(current.connection().closeAsync(), failure -> {});
        }
        if (link == null && connect()) {
            log.info("Redis at {} is back", target);
        }
    }

    private boolean connect() {
        try {
            Topology.Link fresh = topology.connect();
            if (serves(fresh)) {
                link = fresh;
                return true;
            }
            fresh.connection().close();
        } catch (RedisException | IllegalStateException e) {
            // The second comes when this is closed meanwhile.
            fault = Futures.describe(Throwables.getRootCause(e));
        }
        return false;
    }

    private boolean serves(Topology.Link candidate) {
        try {
            Futures.attempt(() -> candidate.commands().pexpire(PROBE_KEY, 1)).join();
            return true;
        } catch (CompletionException | CancellationException e) {
            fault = Futures.describe(e);
            return false;
        }
    }
}
