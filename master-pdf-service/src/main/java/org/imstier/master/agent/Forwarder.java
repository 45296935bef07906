package org.imstier.master.agent;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.service.guard.Guards;

/** Sends a request on to a directly connected peer, within a time limit and behind that peer's circuit breaker. */
public final class Forwarder {
    private final DiameterNode node;
    private final Guards guards;

    public Forwarder(DiameterNode node, Guards guards) {
        this.node = node;
        this.guards = guards;
    }

    /** @return the peer's answer, whatever its result, or what {@link Guard} throws */
    CompletableFuture<DiameterMessage> forward(DiameterMessage request, DiameterIdentity peer) {
        return guards.of(peer).call(() -> node.send(peer, request.addressedTo(peer)));
    }
}
