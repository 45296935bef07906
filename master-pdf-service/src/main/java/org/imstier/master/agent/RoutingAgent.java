package org.imstier.master.agent;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Redirect;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.base.TimeLimit;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.service.routing.SessionRouter;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.PdfRegistry;

/** The Diameter routing agent of TS 29.213 7: a client's requests go to its UE's PDF, and a PDF's to their client. */
public final class RoutingAgent implements RequestHandler {
    private final AgentPolicy policy;
    private final SessionRouter router;
    private final Forwarder forwarder;
    private final PdfRegistry pdfs;
    private final WorkGate gate;
    private final Clock clock;

    public RoutingAgent(
            AgentPolicy policy,
            SessionRouter router,
            Forwarder forwarder,
            PdfRegistry pdfs,
            WorkGate gate,
            Clock clock) {
        this.gate = gate;
        this.clock = clock;
        this.policy = policy;
        this.router = router;
        this.forwarder = forwarder;
        this.pdfs = pdfs;
    }

    @Override
    public CompletableFuture<DiameterMessage> handle(DiameterMessage received, DiameterIdentity peer) {
        Command command = received.command();
        checkRoute(received);
        DiameterMessage request = received.receivedFrom(peer);
        // Not in the session's turn: the client may need an answer of its own in this session before it can answer.
        if (command.isSentByServer()) {
            return fromPdf(request, peer);
        }
        DiameterIdentity client = request.origin().host();
        // The request does not wait for the route to be stored, or the session's next could overtake it.
        CompletableFuture<DiameterMessage> answer = gate.admit(
                SessionRouter.priorityOf(request),
                () -> policy.redirected().contains(peer) ? redirect(request) : router.route(request));
        return forwarder.learn(client, peer).exceptionally(failure -> null).thenCompose(learnt -> answer);
    }

    /** RFC 6733 6.1.3 and 6.1.6. */
    private void checkRoute(DiameterMessage request) {
        DiameterIdentity self = policy.origin().host();
        if (request.avps().each(BaseAvps.ROUTE_RECORD, Avp::identity).contains(self)) {
            throw new DiameterException(Result.LOOP_DETECTED, "the request has passed " + self + " before");
        }
        DiameterIdentity realm = request.avps().required(BaseAvps.DESTINATION_REALM, Avp::identity);
        if (!request.command().isSentByServer() && !policy.realms().contains(realm)) {
            throw new DiameterException(
                    Result.REALM_NOT_SERVED,
                    "this tier serves realm " + policy.origin().realm() + ", and " + realm
                            + " is not in tier.master.other-realms");
        }
    }

    /**
     * What has no PDF to be sent to, or one that takes no peers or has just died, is answered as it would be for any
     * other peer.
     */
    private CompletableFuture<DiameterMessage> redirect(DiameterMessage request) {
        return router.locate(request)
                .handle((pin, failure) -> failure == null
                        ? Optional.ofNullable(pin.pdf()).filter(forwarder::isLinkedTo)
                        : Optional.<LivePdf>empty())
                .thenCompose(found -> found.flatMap(pdf -> Optional.ofNullable(pdf.diameterPort())
                                .map(port -> completedFuture(
                                        Redirect.answer(request, policy.origin(), pdf.identity(), port))))
                        .orElseGet(() -> router.route(request)));
    }

    /** What a PDF sent before it was paused or cut off may have been overtaken by its successor. */
    private CompletableFuture<DiameterMessage> fromPdf(DiameterMessage request, DiameterIdentity peer) {
        TimeLimit.of(request).ifPresent(limit -> limit.check(clock.instant()));
        DiameterIdentity client = request.avps().required(BaseAvps.DESTINATION_HOST, Avp::identity);
        return pdfs.isPdf(peer)
                .thenCompose(isPdf -> isPdf
                        ? forwarder.toClient(TimeLimit.removeFrom(request), client)
                        : failedFuture(new DiameterException(Result.AUTHORIZATION_REJECTED, peer + " is not a PDF")));
    }
}
