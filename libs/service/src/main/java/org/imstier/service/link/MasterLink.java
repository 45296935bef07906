package org.imstier.service.link;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.NotSentException;
import org.imstier.service.guard.Guards;

/** Sends Diameter requests through the masters, within a time limit and behind a circuit breaker. */
public final class MasterLink {
    private final DiameterNode node;
    private final Masters masters;
    private final Guards guards;

    MasterLink(DiameterNode node, Masters masters, Guards guards) {
        this.node = node;
        this.masters = masters;
        this.guards = guards;
    }

    /** Whether a server judged the request and said no, so that repeating it is pointless. */
    public static boolean isRefusal(Throwable failure) {
        return Futures.cause(failure) instanceof DiameterException refusal
                && !refusal.result().isUnavailability();
    }

    /** Whether a request that failed in this way may have been acted on all the same. */
    public static boolean mayHaveTakenEffect(Throwable failure) {
        return !isRefusal(failure) && !(Futures.cause(failure) instanceof NotSentException);
    }

    public Origin origin() {
        return node.origin();
    }

    public SessionId newSessionId() {
        return node.newSessionId();
    }

    public boolean isOpen() {
        return !masters.linked().isEmpty();
    }

    /**
     * @return the AVPs of a successful answer, a {@link DiameterException} for any other, or what {@link Guard} throws
     */
    public CompletableFuture<Avps> send(DiameterMessage request) {
        DiameterIdentity destination =
                request.avps().find(BaseAvps.DESTINATION_HOST, Avp::identity).orElse(masters.configured());
        return guards.of(destination)
                .send(request, () -> Failover.send(node, neighboursFor(request, destination), request))
                .thenApply(DiameterMessage::requireSuccess);
    }

    /** The linked masters, after the destination itself if that is a redirected client with a link of its own. */
    private List<DiameterIdentity> neighboursFor(DiameterMessage request, DiameterIdentity destination) {
        boolean direct = request.command().isSentByServer() && node.isOpen(destination);
        List<DiameterIdentity> linked = new ArrayList<>(masters.linked());
        if (direct) {
            linked.add(0, destination);
        }
        return linked.isEmpty() ? List.of(masters.configured()) : linked;
    }
}
