package org.imstier.store.table;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;

/** The records of groups, by name, with an index by id and by URI. The scripts read those two components. */
public final class GroupTable<T> {
    private static final String RECORDS = "tier:{groups}:records";
    private static final List<String> KEYS = List.of(RECORDS, "tier:{groups}:names");
    private static final Script PUT = Script.load(GroupTable.class, "put-group.lua");
    private static final Script FIND = Script.load(GroupTable.class, "find-group.lua");

    private final Redis redis;
    private final RecordFormat<T> format;

    public GroupTable(Redis redis, Class<T> type) {
        this.redis = redis;
        this.format = new RecordFormat<>(type);
    }

    public CompletableFuture<Optional<T>> byName(String name) {
        return redis.coldField(RECORDS, name).thenApply(stored -> stored.map(format::decode));
    }

    /** The group of the first value that has one. A PDF asks for each call, so this takes the native connection. */
    public CompletableFuture<Optional<T>> by(String component, List<?> values) {
        return redis.run(
                        FIND,
                        KEYS,
                        values.stream().map(value -> component + ":" + value).toArray(String[]::new))
                .thenApply(reply -> reply.stream().findFirst().map(format::decode));
    }

    public CompletableFuture<List<String>> names() {
        return redis.fieldNames(RECORDS);
    }

    /**
     * @return empty once stored; the name of another group that has the URI; or a {@link ConflictException} if the name
     *     has another id by now
     */
    public CompletableFuture<Optional<String>> put(String name, T group) {
        return redis.runDurably(PUT, KEYS, name, format.encode(group)).thenApply(reply -> {
            if (reply.equals(List.of("raced"))) {
                throw new ConflictException("groups");
            }
            return reply.stream().skip(1).findFirst();
        });
    }

    public CompletableFuture<Void> delete(String name) {
        return redis.runDurably(PUT, KEYS, name).thenAccept(reply -> {});
    }
}
