package org.imstier.pdf.server;

import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.af.AaAnswer;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.RxAnswer;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.GatewayProfileAvp;
import org.imstier.diameter.gx.GroupRequest;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.pdf.engine.AfSessions;
import org.imstier.pdf.engine.GatewaySessions;
import org.imstier.pdf.engine.GroupContexts;
import org.imstier.pdf.subscriber.AfRequest;
import org.imstier.pdf.subscriber.AfSession;
import org.imstier.pdf.subscriber.CreditControl;
import org.imstier.service.routing.SessionPins;
import org.imstier.service.routing.SessionRouter;
import org.imstier.service.token.Group;
import org.imstier.service.token.Groups;
import org.jspecify.annotations.Nullable;

/** Answers Gq, Rx and Gx for the UEs that are pinned to this PDF. */
public final class PolicyServer implements RequestHandler {
    private final Origin origin;
    private final AfSessions afSessions;
    private final GatewaySessions gatewaySessions;
    private final GroupContexts groupContexts;
    private final Groups groups;
    private final SessionPins pins;
    private final Clock clock;

    public PolicyServer(
            Origin origin,
            AfSessions afSessions,
            GatewaySessions gatewaySessions,
            GroupContexts groupContexts,
            Groups groups,
            SessionPins pins,
            Clock clock) {
        this.clock = clock;
        this.pins = pins;
        this.groupContexts = groupContexts;
        this.groups = groups;
        this.origin = origin;
        this.afSessions = afSessions;
        this.gatewaySessions = gatewaySessions;
    }

    @Override
    public CompletableFuture<DiameterMessage> handle(DiameterMessage request, DiameterIdentity peer) {
        SessionRouter.checkTimeLimit(request, clock);
        CompletableFuture<Avps> body = switch (request.command()) {
            case GQ_AA, RX_AA ->
                groups.byUri(AaRequest.remotePartyOf(request))
                        .thenCompose(group -> authorize(request, group.orElse(null)));
            case GQ_SESSION_TERMINATION, RX_SESSION_TERMINATION ->
                afSessions.terminate(request.sessionId(), false).thenApply(done -> Avps.NONE);
            case GX_CREDIT_CONTROL ->
                GroupRequest.read(request)
                        .map(group -> creditControl(request, group))
                        .orElseGet(() -> creditControl(request));
            case GQ_RE_AUTH, GQ_ABORT_SESSION, RX_RE_AUTH, RX_ABORT_SESSION, GX_RE_AUTH ->
                throw request.command().notHandledHere();
        };
        return body.thenApply(avps -> request.answer(origin, Result.SUCCESS, avps));
    }

    private CompletableFuture<Avps> creditControl(DiameterMessage message) {
        CreditControlRequest request = CreditControlRequest.read(message);
        CreditControl.Sender sender =
                new CreditControl.Sender(message.origin(), false, GatewayProfileAvp.read(message));
        CompletableFuture<CreditControl.Outcome> outcome = request.type() == CreditControlRequest.Type.INITIAL
                ? gatewaySessions.open(
                        request,
                        sender,
                        pins.ofGateway(
                                request.session(),
                                request.ue(),
                                UeIdentification.scopeOf(message.avps()),
                                message.origin().host()))
                : gatewaySessions.creditControl(request, sender);
        return outcome.thenApply(done -> done.answer().toAvps());
    }

    private CompletableFuture<Avps> creditControl(DiameterMessage request, GroupRequest group) {
        return CreditControlRequest.typeOf(request) == CreditControlRequest.Type.TERMINATION
                ? groupContexts.close(group.session()).thenApply(closed -> Avps.NONE)
                : groupContexts.decide(group, request.origin()).thenApply(BearerDecision::toAvps);
    }

    private CompletableFuture<Avps> authorize(DiameterMessage message, @Nullable Group group) {
        AfRequest request = AfRequest.read(message, group);
        return afSessions
                .authorize(request.id(), current -> Optional.of(request))
                .thenApply(subscriber -> {
                    AfSession session = subscriber.afSession(request.id()).orElseThrow();
                    return switch (request.via()) {
                        // A signalling flow has no bearer to present a token for.
                        case GQ ->
                            request.id().signallingFlow().isPresent()
                                    ? Avps.NONE
                                    : new AaAnswer(session.token()).toAvps();
                        case RX ->
                            RxAnswer.to(
                                    message,
                                    subscriber
                                            .gatewaySessionOf(session)
                                            .orElseThrow()
                                            .ipCan()
                                            .access());
                    };
                });
    }
}
