package org.imstier.store.redis;

import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Batches;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;

/**
 * Waits until replicas have what a connection has written. WAIT blocks its connection, so each connection has one WAIT
 * outstanding at a time, and the writes that come meanwhile share the next.
 */
final class Replication {
    private static final Duration TIMEOUT = Duration.ofMillis(500);

    private final int replicas;
    private final Batches<RedisClusterAsyncCommands<String, String>, String> waits;

    Replication(int replicas) {
        this.replicas = replicas;
        this.waits = new Batches<>(
                Runnable::run,
                (primary, keys) -> primary.waitForReplication(replicas, TIMEOUT.toMillis())
                        .toCompletableFuture()
                        .thenAccept(confirmed -> {
                            if (confirmed < replicas) {
                                throw new UnavailableException(
                                        confirmed + " of " + replicas + " replicas have confirmed a write");
                            }
                        }));
    }

    boolean isWanted() {
        return replicas > 0;
    }

    CompletableFuture<Void> confirm(Topology.Link link, String key) {
        return replicas == 0
                ? Futures.done()
                : link.primaryOf().apply(key).thenCompose(primary -> waits.add(primary, key));
    }
}
