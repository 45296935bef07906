package org.imstier.gateway.policy;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.TimeLimit;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.CreditControlAnswer;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.GroupRequest;
import org.imstier.diameter.gx.SessionReport;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gtp.path.Deadline;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.policy.decision.Decision;

/**
 * Tells the UE's PDF, through the master, about each context, and pulls the decision for those with tokens.
 *
 * @param master sends a request once, and gives the AVPs of a successful answer
 * @param outbox sends a request, and if no PDF answers, stores it to be sent again
 */
public record GxClient(
        Origin origin,
        Supplier<SessionId> sessionIds,
        Function<DiameterMessage, CompletableFuture<Avps>> master,
        Function<DiameterMessage, CompletableFuture<Void>> outbox) {

    public SessionId newSession() {
        return sessionIds.get();
    }

    /**
     * What the PDF has said to a new session.
     *
     * @param networkBearers whether the network may ask for contexts
     * @param decision that of the first context, if tokens were presented
     */
    public record Opened(boolean networkBearers, Optional<Decision> decision) {}

    public CompletableFuture<Opened> open(
            PdnConnection connection,
            CreateRequest.Primary request,
            PdpContext first,
            PresentedTokens tokens,
            Deadline deadline) {
        PdpAddresses access = connection.access();
        UeIdentification ue = new UeIdentification(null, connection.imsi(), request.msisdn(), null)
                .at(access.addresses().stream().map(UeAddress::of).toList());
        BearerEvent event = BearerEvent.establishment(first.bearerId(), first.nsapi(), tokens.bindings());
        return send(
                        deadline,
                        CreditControlRequest.initial(connection.session(), ue, access.apn(), event)
                                .reporting(SessionReport.ofGgsn(request.takesRequests()))
                                .toMessage(origin))
                .thenApply(answer -> new Opened(
                        request.takesRequests() && CreditControlAnswer.allowsNetworkBearers(answer),
                        decisionIn(answer, tokens)));
    }

    /** Reports a new or a changed context. The result is its decision, if tokens were presented. */
    public CompletableFuture<Optional<Decision>> report(
            PdnConnection connection,
            BearerEvent.Operation operation,
            PdpContext context,
            PresentedTokens tokens,
            Deadline deadline) {
        BearerEvent event =
                new BearerEvent(operation, context.bearerId(), context.nsapi(), tokens.mode(), tokens.bindings());
        return send(deadline, update(connection, event)).thenApply(answer -> decisionIn(answer, tokens));
    }

    public CompletableFuture<Void> reportRelease(PdnConnection connection, PdpContext context) {
        return outbox.apply(update(connection, BearerEvent.termination(context.bearerId(), context.nsapi())));
    }

    public CompletableFuture<Void> reportWithdrawal(PdnConnection connection, PdpContext context) {
        return outbox.apply(update(connection, BearerEvent.withdrawal(context.bearerId(), context.nsapi())));
    }

    public CompletableFuture<Void> requestDecision(PdnConnection connection, PdpContext context) {
        return outbox.apply(update(connection, BearerEvent.reminder(context.bearerId(), context.nsapi())));
    }

    /** Reports that a context which the network asked for has not come. */
    public CompletableFuture<Void> reportFailure(PdnConnection connection, BearerId bearer) {
        return outbox.apply(update(connection, BearerEvent.termination(bearer, null)));
    }

    public CompletableFuture<Void> close(PdnConnection connection) {
        return outbox.apply(CreditControlRequest.termination(connection.session(), connection.requestNumber() + 1)
                .toMessage(origin));
    }

    CompletableFuture<Decision> askForGroup(GroupRequest request, CreditControlRequest.Type type, long number) {
        return master.apply(request.toMessage(origin, type, number))
                .thenApply(answer -> BearerDecision.read(answer).decision());
    }

    CompletableFuture<Void> closeGroup(GroupRequest request, long number) {
        return outbox.apply(request.toMessage(origin, CreditControlRequest.Type.TERMINATION, number));
    }

    private CompletableFuture<Avps> send(Deadline deadline, DiameterMessage request) {
        return Futures.attempt(() -> {
            deadline.check();
            return master.apply(new TimeLimit(deadline.receivedAt(), deadline.allowed()).addTo(request));
        });
    }

    private DiameterMessage update(PdnConnection connection, BearerEvent event) {
        return CreditControlRequest.update(connection.session(), connection.requestNumber(), event)
                .toMessage(origin);
    }

    private static Optional<Decision> decisionIn(Avps answer, PresentedTokens tokens) {
        return tokens.isEmpty()
                ? Optional.empty()
                : Optional.of(BearerDecision.read(answer).decision());
    }
}
