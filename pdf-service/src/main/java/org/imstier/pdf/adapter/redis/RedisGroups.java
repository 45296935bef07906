package org.imstier.pdf.adapter.redis;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pdf.application.port.GroupDirectory;
import org.imstier.pdf.domain.af.CallGroup;
import org.imstier.policy.token.TokenId;
import org.imstier.service.token.Group;
import org.imstier.service.token.Groups;
import org.springframework.stereotype.Component;

/** Reads the groups that token-service has stored. */
@Component
record RedisGroups(Groups groups) implements GroupDirectory {
    @Override
    public CompletableFuture<Optional<CallGroup>> byId(TokenId id) {
        return groups.byId(id).thenApply(found -> found.map(RedisGroups::callGroupOf));
    }

    @Override
    public CompletableFuture<Optional<CallGroup>> byUri(List<PublicIdentity> uris) {
        return groups.byUri(uris).thenApply(found -> found.map(RedisGroups::callGroupOf));
    }

    private static CallGroup callGroupOf(Group group) {
        return new CallGroup(group.id(), group.uri(), group.members(), group.ceiling());
    }
}
