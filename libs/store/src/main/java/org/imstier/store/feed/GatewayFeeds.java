package org.imstier.store.feed;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;

/** Each gateway's latest events, numbered, so that it can go on from the last that it has at any master. */
public final class GatewayFeeds {
    /** A number that no event has, and none follows. */
    public static final long NOWHERE = 0;

    private static final int MAX_PER_READ = 200;
    private static final Script APPEND = Script.load(GatewayFeeds.class, "feed.lua", "append.lua");
    private static final Script READ = Script.load(GatewayFeeds.class, "feed.lua", "read.lua");

    private final Redis redis;

    /** @param data JSON */
    public record Event(long number, String type, String data) {}

    /** The events that follow a number. If there are none and {@code latest} is another number, some have been lost. */
    public record Batch(long latest, List<Event> events) {}

    public GatewayFeeds(Redis redis) {
        this.redis = redis;
    }

    public CompletableFuture<Void> append(DiameterIdentity gateway, String type, String data) {
        return redis.run(APPEND, keys(gateway), type, data).thenAccept(reply -> {});
    }

    public CompletableFuture<Batch> readAfter(DiameterIdentity gateway, long number) {
        return redis.run(READ, keys(gateway), Long.toString(number), Integer.toString(MAX_PER_READ))
                .thenApply(reply -> new Batch(
                        Long.parseLong(reply.get(0)),
                        Script.rows(
                                reply.subList(1, reply.size()),
                                3,
                                row -> new Event(Long.parseLong(row.get(0)), row.get(1), row.get(2)))));
    }

    private static List<String> keys(DiameterIdentity gateway) {
        return List.of("tier:{feed:" + gateway + "}");
    }
}
