package org.imstier.store.redis;

import com.google.common.base.Stopwatch;
import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.lettuce.core.RedisException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one native connection to Redis, and replaces it when it is closed, silent, or no longer to a primary. Only a
 * probe shows the last two: a host that has vanished closes nothing.
 */
final class Reconnector implements AutoCloseable {
    static final Duration PAUSE = Duration.ofMillis(250);

    private static final Logger log = LoggerFactory.getLogger(Reconnector.class);
    private static final List<String> ACCESS_ERRORS = List.of("WRONGPASS", "NOAUTH", "NOPERM");

    /** Expiring this key writes nothing, and only a primary does it. In a cluster, that is the pin directory's. */
    private static final String PROBE_KEY = "tier:{directory}:probe";

    private final Scheduler thread = new Scheduler("redis-reconnector", 1);

    private final Topology topology;
    private volatile Topology.@Nullable Link link;
    private volatile String fault = "it has not been connected yet";

    Reconnector(Topology topology) {
        this.topology = topology;
    }

    /** Blocks until Redis serves, unless it refuses our credentials or the time is up. */
    void open(Duration timeout) {
        Stopwatch waiting = Stopwatch.createStarted();
        for (boolean first = true; !connect(); first = false) {
            if (waiting.elapsed().compareTo(timeout) >= 0
                    || ACCESS_ERRORS.stream().anyMatch(fault::contains)) {
                throw new UnavailableException("cannot use Redis at " + topology.address() + ": " + fault);
            }
            if (first) {
                log.warn("Waiting for Redis at {}: {}", topology.address(), fault);
            }
            Uninterruptibles.sleepUninterruptibly(PAUSE);
        }
        thread.every(PAUSE, this::check);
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

    /** Stops probing. The connection itself closes with the factory. */
    @Override
    public void close() {
        thread.close();
    }

    private void check() {
        Topology.Link current = link;
        // Twice, since a process that was itself paused finds every timeout passed.
        if (current != null
                && !serves(current)
                && !serves(current)
                && topology.factory().isRunning()) {
            log.warn("Redis at {} is away: {}", topology.address(), fault);
            link = null;
            Futures.detach(current.connection().closeAsync(), failure -> {});
        }
        if (link == null && connect()) {
            log.info("Redis at {} is back", topology.address());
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
            // IllegalStateException means that the factory has been stopped meanwhile.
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
