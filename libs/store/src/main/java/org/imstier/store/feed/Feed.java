package org.imstier.store.feed;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;

/** The latest events of one stream, numbered, so that a reader can go on from the last that it has at any node. */
public final class Feed {
    /** A number that no event has, and that no event follows: reading after it gives only the latest number. */
    public static final long NOWHERE = 0;

    private static final int MAX_PER_READ = 200;
    private static final Script APPEND = Script.load(Feed.class, "feed.lua", "append.lua");
    private static final Script READ = Script.load(Feed.class, "feed.lua", "read.lua");

    private final Redis redis;
    private final List<String> keys;

    /** @param data JSON */
    public record Event(long number, String type, String data) {}

    /**
     * The events that follow a number. If there are none and {@code latest} is another number, events have been lost.
     */
    public record Batch(long latest, List<Event> events) {}

    Feed(Redis redis, String name) {
        this.redis = redis;
        this.keys = List.of("tier:{" + name + "}");
    }

    /** The feed of the push applications. */
    public static Feed ofPushes(Redis redis) {
        return new Feed(redis, "pushes");
    }

    public CompletableFuture<Void> append(String type, String data) {
        return redis.runInOrder(APPEND, keys, type, data).thenAccept(reply -> {});
    }

    public CompletableFuture<Batch> readAfter(long number) {
        return redis.run(READ, keys, Long.toString(number), Integer.toString(MAX_PER_READ))
                .thenApply(reply -> new Batch(
                        Long.parseLong(reply.get(0)),
                        Script.rows(
                                reply.subList(1, reply.size()),
                                3,
                                row -> new Event(Long.parseLong(row.get(0)), row.get(1), row.get(2)))));
    }
}
