package org.imstier.pdf.application.port;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pdf.domain.af.CallGroup;
import org.imstier.policy.token.TokenId;

/** The groups that operators have defined. */
public interface GroupDirectory {
    CompletableFuture<Optional<CallGroup>> byId(TokenId id);

    /** The group of the first URI that has one. */
    CompletableFuture<Optional<CallGroup>> byUri(List<PublicIdentity> uris);
}
