package org.imstier.gateway.control;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.monitor.Logs;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.DecisionTft;
import org.imstier.gateway.policy.GroupDecisions;
import org.imstier.gateway.policy.QosLimits;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.policy.decision.Decision;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Applies the decisions that a PDF pushes. Each replaces the context's last one whole: nothing is merged here. */
record DecisionEnforcer(
        Origin origin,
        PdnConnections connections,
        SgsnNotifier notifier,
        NetworkActivation activation,
        GroupDecisions groups)
        implements RequestHandler {
    private static final Logger log = LoggerFactory.getLogger(DecisionEnforcer.class);

    /** Answers once the decision is stored and governs the packets, without waiting for the SGSN. */
    @Override
    public CompletableFuture<DiameterMessage> handle(DiameterMessage request, DiameterIdentity peer) {
        if (request.command() != Command.GX_RE_AUTH) {
            throw request.command().notHandledHere();
        }
        SessionId session = request.sessionId();
        if (!BearerDecision.isIn(request.avps())) {
            // The PDF's audit, which asks only whether the session is still here.
            if (!groups.has(session) && !connections.has(session)) {
                throw DiameterException.unknownSession(session);
            }
            return completedFuture(request.answer(origin, Result.SUCCESS, Avps.NONE));
        }
        if (connections.isOpening(session)) {
            throw new DiameterException(Result.TOO_BUSY, "the session is still being opened");
        }
        BearerDecision decision = BearerDecision.read(request.avps());
        return connections
                .inMailbox(connectionOf(session).imsi(), () -> enforce(connectionOf(session), decision))
                .thenApply(enforced -> request.answer(origin, Result.SUCCESS, Avps.NONE));
    }

    private CompletableFuture<Void> enforce(PdnConnection connection, BearerDecision pushed) {
        PdpContext context = connection.contexts().stream()
                .filter(other -> other.bearerId().equals(pushed.bearer()))
                .findFirst()
                .orElse(null);
        if (context == null) {
            return activation.decide(connection, pushed);
        }
        Decision previous = context.decision();
        if (previous != null && pushed.decision().version() <= previous.version()) {
            return Futures.done(); // A repeat, or one that a newer decision has overtaken.
        }
        return switch (pushed.action()) {
            case ENFORCE, ESTABLISH -> govern(connection, context, pushed.decision());
            case REVOKE -> notifier.revoke(connection, context);
        };
    }

    CompletableFuture<Void> govern(PdnConnection connection, PdpContext context, Decision decision) {
        // A context that has lost its last flow is about to be revoked. A rate of zero is no use to the radio
        // meanwhile.
        boolean vacated = decision.rules().isEmpty();
        Decision previous = context.decision();
        boolean sameQos = previous != null && previous.qos().equals(decision.qos());
        // The QoS of a shared tunnel follows its group's decision.
        boolean shared = context.shared().isPresent();
        QosProfile qos = vacated || sameQos || shared ? context.qos() : QosLimits.follow(context.qos(), decision.qos());
        BearerId requestedAs = context.requestedAs();
        PdpContext filtered = requestedAs == null
                ? context
                : context.requestedAs(
                        requestedAs, DecisionTft.filtersOf(decision, connection.filtersBeside(requestedAs)));
        PdpContext governed = filtered.governedBy(decision, qos);
        Supplier<CompletableFuture<Void>> save = () -> connections
                .save(connection.with(governed))
                .thenRun(() -> Logs.about(connection, log.atDebug())
                        .log("Context {} has decision {}: {}", context.nsapi(), decision.version(), decision.qos()));
        return vacated || shared ? save.get() : notifier.updating(context, save);
    }

    private PdnConnection connectionOf(SessionId session) {
        return connections.bySession(session).orElseThrow(() -> DiameterException.unknownSession(session));
    }
}
