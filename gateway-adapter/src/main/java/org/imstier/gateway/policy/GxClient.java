package org.imstier.gateway.policy;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.CreditControlAnswer;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.SessionReport;
import org.imstier.gateway.apn.Access;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.policy.decision.Decision;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.Outbox;
import org.jspecify.annotations.Nullable;

/** Tells the UE's PDF, through the master, about each context, and pulls the decision for those with tokens. */
public final class GxClient {
    private final MasterLink master;
    private final Outbox outbox;

    public GxClient(MasterLink master, Outbox outbox) {
        this.master = master;
        this.outbox = outbox;
    }

    public SessionId newSession() {
        return master.newSessionId();
    }

    /** @return whether the network may ask for contexts, which the PDF allows only if it is {@code offered} */
    public CompletableFuture<Boolean> open(
            PdnConnection connection, @Nullable Msisdn msisdn, PdpContext primary, boolean offered) {
        Access access = connection.access();
        UeIdentification ue = new UeIdentification(UeAddress.of(access.address()), connection.imsi(), msisdn, null);
        BearerEvent event = BearerEvent.establishment(primary.bearerId(), primary.nsapi(), List.of());
        return master.send(CreditControlRequest.initial(connection.session(), ue, access.apn(), event)
                        .reporting(SessionReport.ofGgsn(offered))
                        .toMessage(master.origin()))
                .thenApply(answer -> offered && CreditControlAnswer.allowsNetworkBearers(answer));
    }

    /** Reports a new or a changed context. The result is its decision, if tokens were presented. */
    public CompletableFuture<Optional<Decision>> report(
            PdnConnection connection, BearerEvent.Operation operation, PdpContext context, PresentedTokens tokens) {
        BearerEvent event =
                new BearerEvent(operation, context.bearerId(), context.nsapi(), tokens.mode(), tokens.bindings());
        return master.send(update(connection, event))
                .thenApply(answer -> tokens.isEmpty()
                        ? Optional.empty()
                        : Optional.of(BearerDecision.read(answer).decision()));
    }

    public CompletableFuture<Void> reportRelease(PdnConnection connection, PdpContext context) {
        return outbox.deliver(update(connection, BearerEvent.termination(context.bearerId(), context.nsapi())));
    }

    /** Reports that a context which the network asked for has not come. */
    public CompletableFuture<Void> reportFailure(PdnConnection connection, BearerId bearer) {
        return outbox.deliver(update(connection, BearerEvent.termination(bearer, null)));
    }

    public CompletableFuture<Void> close(PdnConnection connection) {
        return outbox.deliver(CreditControlRequest.termination(connection.session(), connection.requestNumber() + 1)
                .toMessage(master.origin()));
    }

    private DiameterMessage update(PdnConnection connection, BearerEvent event) {
        return CreditControlRequest.update(connection.session(), connection.requestNumber(), event)
                .toMessage(master.origin());
    }
}
