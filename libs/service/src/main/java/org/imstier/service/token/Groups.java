package org.imstier.service.token;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.PublicIdentity;
import org.imstier.policy.token.TokenId;
import org.imstier.store.redis.Operation;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.ConflictException;
import org.imstier.store.table.GroupTable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** The groups in Redis. PDFs read them there, so a change counts at once and a call pays no hop to token-service. */
public final class Groups extends GroupTable<Group> {

    public Groups(Redis redis) {
        super(redis, Group.class);
    }

    public CompletableFuture<Optional<Group>> byId(TokenId id) {
        return by("id", List.of(id));
    }

    /** The group of the first URI that has one. */
    public CompletableFuture<Optional<Group>> byUri(List<PublicIdentity> uris) {
        return uris.isEmpty() ? completedFuture(Optional.empty()) : by("uri", uris);
    }

    /** The condition of a write that no group has any of these URIs. */
    public static Operation noneWith(List<PublicIdentity> uris) {
        return finding("uri", uris);
    }

    /**
     * @param group makes the group from the one that has its name, whose id it must keep
     * @return the group; or a 409 if another has its URI
     */
    public CompletableFuture<Group> put(String name, Function<Optional<Group>, Group> group) {
        return byName(name)
                .thenApply(group)
                .thenCompose(made -> store(name, made).thenApply(owner -> {
                    if (owner.isPresent()) {
                        throw new ResponseStatusException(
                                HttpStatus.CONFLICT, made.uri() + " is the URI of group " + owner.get());
                    }
                    return made;
                }))
                .exceptionallyCompose(failure ->
                        Futures.cause(failure) instanceof ConflictException ? put(name, group) : failedFuture(failure));
    }
}
