package org.imstier.store.route;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.DiameterIdentity;

/** The agents that a node's requests have come through, which are the way back to it. */
public interface ReturnRoutes {
    CompletableFuture<Void> learn(DiameterIdentity node, DiameterIdentity agent);

    /** The agents of a node, the latest first. */
    CompletableFuture<List<DiameterIdentity>> agentsOf(DiameterIdentity node);
}
