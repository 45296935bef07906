package org.imstier.store.table;

import static com.google.common.collect.Lists.transform;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.store.redis.Operation;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;

/**
 * The records of groups, by name, with an index by id and by URI. The scripts read those two components, so groups stay
 * in format 1.
 */
public abstract class GroupTable<T> {
    private static final String RECORDS = "tier:{groups}:records";
    private static final List<String> KEYS = List.of(RECORDS, "tier:{groups}:names");
    private static final Script PUT = Script.load(GroupTable.class, "groups.lua", "put-group.lua");
    private static final Script FIND = Script.module(GroupTable.class, List.of("groups.lua"), "find-group");

    private final Redis redis;
    private final RecordFormat<T> format;

    protected GroupTable(Redis redis, Class<T> type) {
        this.redis = redis;
        this.format = new RecordFormat<>(type);
    }

    public CompletableFuture<Optional<T>> byName(String name) {
        return byNames(List.of(name)).thenApply(found -> found.stream().findFirst());
    }

    public CompletableFuture<List<T>> byNames(List<String> names) {
        return names.isEmpty()
                ? completedFuture(List.of())
                : redis.coldFields(RECORDS, names).thenApply(this::decode);
    }

    /** The group of the first value that has one. A PDF asks during a call, so this takes the native connection. */
    protected CompletableFuture<Optional<T>> by(String component, List<?> values) {
        return redis.perform(finding(component, values))
                .thenApply(reply -> decode(reply.strings()).stream().findFirst());
    }

    /** Returns nothing unless a group has one of the values. */
    protected static Operation finding(String component, List<?> values) {
        return new Operation(
                FIND, KEYS, "find-group", List.copyOf(transform(values, value -> component + ":" + value)));
    }

    public CompletableFuture<List<String>> names() {
        return redis.fieldNames(RECORDS);
    }

    /**
     * @return empty once stored; the name of another group that has the URI; or a {@link ConflictException} if the name
     *     has another id by now
     */
    protected CompletableFuture<Optional<String>> store(String name, T group) {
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

    private List<T> decode(List<String> stored) {
        return stored.stream().map(format::decode).toList();
    }
}
