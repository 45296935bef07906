package org.imstier.service.token;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.imstier.common.id.PublicIdentity;
import org.imstier.policy.token.TokenId;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;
import org.imstier.store.table.RecordFormat;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** The groups in Redis. PDFs read them there, so a change counts at once and a call pays no hop to token-service. */
public final class Groups {
    private static final String RECORDS = "tier:{groups}:records";
    private static final List<String> KEYS = List.of(RECORDS, "tier:{groups}:names");
    private static final Script PUT = Script.load(Groups.class, "put.lua");
    private static final Script FIND = Script.load(Groups.class, "find.lua");
    private static final RecordFormat<Group> FORMAT = new RecordFormat<>(Group.class);

    private final Redis redis;

    public Groups(Redis redis) {
        this.redis = redis;
    }

    public CompletableFuture<Optional<Group>> byName(String name) {
        return redis.field(RECORDS, name).thenApply(stored -> stored.map(FORMAT::decode));
    }

    public CompletableFuture<Optional<Group>> byId(TokenId id) {
        return find(Stream.of("id:" + id));
    }

    /** That of the first URI which has one. */
    public CompletableFuture<Optional<Group>> byUri(List<PublicIdentity> uris) {
        return uris.isEmpty()
                ? completedFuture(Optional.empty())
                : find(uris.stream().map(uri -> "uri:" + uri));
    }

    public CompletableFuture<List<String>> names() {
        return redis.fieldNames(RECORDS);
    }

    /**
     * @param group makes the group from the one that has its name, whose id it must keep
     * @return the group; or a 409 if another has its URI
     */
    public CompletableFuture<Group> put(String name, Function<Optional<Group>, Group> group) {
        return byName(name)
                .thenApply(group)
                .thenCompose(made -> redis.runDurably(PUT, KEYS, name, FORMAT.encode(made))
                        .thenCompose(reply -> {
                            if (reply.size() > 1) {
                                throw new ResponseStatusException(
                                        HttpStatus.CONFLICT, made.uri() + " is the URI of group " + reply.get(1));
                            }
                            return reply.isEmpty() ? completedFuture(made) : put(name, group);
                        }));
    }

    public CompletableFuture<Void> delete(String name) {
        return redis.runDurably(PUT, KEYS, name).thenAccept(reply -> {});
    }

    private CompletableFuture<Optional<Group>> find(Stream<String> fields) {
        return redis.run(FIND, KEYS, fields.toArray(String[]::new))
                .thenApply(reply -> reply.stream().findFirst().map(FORMAT::decode));
    }
}
