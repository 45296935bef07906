package org.imstier.master.agent;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Redirect;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.base.TimeLimit;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.service.routing.PinRouter;
import org.imstier.service.routing.SessionRouter;
import org.imstier.store.pin.LivePdf;

/** The Diameter routing agent of TS 29.213 7: a client's requests go to its UE's PDF, and a PDF's to their client. */
public record RoutingAgent(
        AgentPolicy policy,
        PinRouter router,
        Forwarder forwarder,
        Function<DiameterIdentity, CompletableFuture<Boolean>> isPdf,
        WorkGate gate,
        Clock clock)
        implements RequestHandler {
    /**
     * What a master serves, and how.
     *
     * @param realms the Destination-Realms that mean this tier
     * @param redirected the peers that are sent to their PDF, and not proxied
     */
    public record AgentPolicy(Origin origin, Set<DiameterIdentity> realms, Set<DiameterIdentity> redirected) {}

    @Override
    public CompletableFuture<DiameterMessage> handle(DiameterMessage received, DiameterIdentity peer) {
        Command command = received.command();
        checkRoute(received);
        DiameterMessage request = received.receivedFrom(peer);
        // This bypasses the session's queue: the client may need an answer in this session before it can answer.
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

    /** Refuses a request that loops (RFC 6733 6.1.3), or is for a realm that the tier does not serve (6.1.6). */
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
     * Redirects a request to its PDF. If there is none, or it takes no peers or has just died, the request is proxied.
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

    /**
     * Forwards a PDF's request, unless its time limit has passed: the PDF may have been paused, and overtaken by its
     * successor.
     */
    private CompletableFuture<DiameterMessage> fromPdf(DiameterMessage request, DiameterIdentity peer) {
        TimeLimit.of(request).ifPresent(limit -> limit.check(clock.instant()));
        DiameterIdentity client = request.avps().required(BaseAvps.DESTINATION_HOST, Avp::identity);
        return isPdf.apply(peer)
                .thenCompose(known -> known
                        ? forwarder.toClient(TimeLimit.removeFrom(request), client)
                        : failedFuture(new DiameterException(Result.AUTHORIZATION_REJECTED, peer + " is not a PDF")));
    }
}
