package org.imstier.store.route;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;

/** The masters announce themselves here, so that the other services link to each without being told of it. */
public record MasterRegistry(Redis redis) {
    private static final List<String> KEYS = List.of("tier:{masters}");
    private static final Script MASTERS = Script.load(MasterRegistry.class, "masters.lua");

    /** A master that has had a lease, and where it listens. */
    public record Entry(DiameterIdentity identity, String host, int port, boolean live) {}

    public CompletableFuture<Void> announce(DiameterIdentity master, String host, int port, Duration lease) {
        return redis.run(MASTERS, KEYS, master.name(), host + " " + port, Long.toString(lease.toMillis()))
                .thenAccept(reply -> {});
    }

    public CompletableFuture<List<Entry>> list() {
        return redis.run(MASTERS, KEYS)
                .thenApply(reply -> Script.rows(
                        reply,
                        4,
                        row -> new Entry(
                                new DiameterIdentity(row.get(0)),
                                row.get(1),
                                Integer.parseInt(row.get(2)),
                                Boolean.parseBoolean(row.get(3)))));
    }
}
