package org.imstier.service.link;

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

/** Sends Diameter requests through the master, within a time limit and behind a circuit breaker. */
public final class MasterLink {
    private final DiameterNode node;
    private final DiameterIdentity master;
    private final Guards guards;

    MasterLink(DiameterNode node, DiameterIdentity master, Guards guards) {
        this.node = node;
        this.master = master;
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
        return node.isOpen(master);
    }

    /**
     * @return the AVPs of a successful answer, a {@link DiameterException} for any other, or what {@link Guard} throws
     */
    public CompletableFuture<Avps> send(DiameterMessage request) {
        DiameterIdentity destination =
                request.avps().find(BaseAvps.DESTINATION_HOST, Avp::identity).orElse(master);
        return guards.of(destination).call(() -> node.send(master, request)).thenApply(DiameterMessage::requireSuccess);
    }
}
