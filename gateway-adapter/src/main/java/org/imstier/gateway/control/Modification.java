package org.imstier.gateway.control;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.Membership;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.policy.PresentedTokens;
import org.imstier.gateway.policy.TokenPrecheck;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.path.Deadline;
import org.imstier.gtp.tft.FilterRules;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.RejectionCode;
import org.imstier.policy.decision.Decision;
import org.imstier.service.link.MasterLink;

/**
 * Updates a context for the SGSN: its tunnel ends, its QoS, its TFT, and the calls on it. A refusal changes nothing.
 */
record Modification(
        IpAddress gateway,
        PdnConnections connections,
        AccessPoints accessPoints,
        TokenPrecheck precheck,
        GxClient gx,
        MemberAdmission members,
        DecisionEnforcer enforcer,
        CleanupRetrier cleanup) {

    CompletableFuture<GtpMessage> update(Teid teid, RequestedContext request, Deadline deadline) {
        return connections.inMailbox(teid, connection -> update(connection, request, deadline));
    }

    private CompletableFuture<GtpMessage> update(PdnConnection current, RequestedContext request, Deadline deadline) {
        deadline.check();
        PdpContext before = current.require(request.nsapi());
        AccessPoint accessPoint = accessPoints.get(current.access().apn());
        PresentedTokens tokens = precheck.precheck(request);
        PdpContext asked = asked(before, request, tokens);
        Membership membership = before.membership();

        // Without tokens there is nothing to ask: the decision that the context has still holds.
        PdnConnection reporting = tokens.isEmpty() ? current : connections.nextRequest(current);
        // A member with a control tunnel of its own takes the connection along only if that has no other.
        boolean movesAlone = before.ownControl().isPresent()
                && !current.contextsUnder(current.teid()).isEmpty();
        PdnConnection connection = movesAlone ? reporting : reporting.servedBy(request.sgsn());
        CompletableFuture<Optional<Decision>> decision = tokens.isEmpty()
                ? completedFuture(Optional.ofNullable(before.decision()))
                : gx.report(connection, BearerEvent.Operation.MODIFICATION, asked, tokens, deadline);
        CompletableFuture<GtpMessage> response = decision.thenCompose(governing -> {
            PdpContext limited = PdpContexts.limited(asked, governing, accessPoint);
            PdpContext context = membership == null
                    ? limited
                    : members.updated(before, membership, limited, request.sgsn(), connection.session());
            // TS 24.008 6.1.3.3.3: the operation has left the TFT empty.
            PdpContexts.checkOneDefault(connection, context, Cause.SEMANTIC_ERROR_IN_TFT_OPERATION);
            return connections
                    .save(connection.with(context))
                    .thenCompose(saved -> deadline.meet() ? Futures.done() : restore(reporting, before, governing))
                    .thenApply(saved -> PdpContexts.acceptance(gateway, connection, context, null)
                            .toUpdateResponse(
                                    connection.controlOf(context).sgsn().teid()));
        });
        return Futures.onFailure(response, failure -> {
            // The PDF counts a decision as delivered once it is in an answer, which may be lost or not stored.
            if (!tokens.isEmpty()
                    && !(failure instanceof BindingRejectedException)
                    && MasterLink.mayHaveTakenEffect(failure)) {
                PdnConnection asking = connections.nextRequest(current);
                cleanup.run(current, () -> gx.requestDecision(asking, before));
            }
        });
    }

    /** Undoes an Update that missed its deadline. The PDF keeps the tokens, so its decision still applies. */
    private CompletableFuture<Void> restore(PdnConnection unchanged, PdpContext before, Optional<Decision> governing) {
        return governing
                .filter(decision -> !decision.equals(before.decision()))
                .map(decision -> enforcer.govern(unchanged, before, decision))
                .orElseGet(() -> connections.save(unchanged));
    }

    private static PdpContext asked(PdpContext before, RequestedContext request, PresentedTokens tokens) {
        Membership membership = before.membership();
        if (membership != null) {
            MemberAdmission.checkUpdate(before, membership, request, tokens);
        } else if (before.primary()) {
            TokenPrecheck.refuseOnPrimary(tokens);
        } else if (tokens.group() != null) {
            throw new BindingRejectedException(
                    RejectionCode.BINDING_INFORMATION_NOT_ALLOWED, "a group's token cannot go on a dedicated context");
        }
        PdpContext changed = PdpContexts.asRequested(request, before.primary(), before.teid(), before.filters());
        BearerId requestedAs = before.requestedAs();
        if (requestedAs != null) {
            // What the network has asked for keeps the network's filters.
            return changed.requestedAs(requestedAs, before.filters());
        }
        if (before.decision() != null && tokens.isEmpty() && tokens.mode() == BindingMode.REPLACE) {
            throw new BindingRejectedException(
                    RejectionCode.MISSING_BINDING_INFORMATION, "the new TFT of an authorized context has no token");
        }
        if (request.tft() != null && (membership != null || (before.decision() == null && tokens.isEmpty()))) {
            FilterRules.check(changed.filters(), membership == null ? null : membership.address());
        }
        return changed;
    }
}
