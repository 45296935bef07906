package org.imstier.pcscf.call;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.imstier.sip.proxy.ResponseFilter;

/** The responses to a re-INVITE, an UPDATE or a PRACK. They answer its offer or make one, and refresh the session. */
record SessionModification(
        CallServices services, LocatedCall known, SipRequest request, Party sender, SdpNegotiation negotiation)
        implements ResponseFilter {

    @Override
    public CompletableFuture<SipResponse> beforeForwarding(SipResponse response) {
        if (response.isFailure()) {
            return onFailure(response).thenApply(done -> response);
        }
        boolean refreshes = response.isSuccess() && !request.is(Method.PRACK);
        SipResponse forwarded = refreshes ? services.sessionTimers().completeTimer(request, response) : response;
        Optional<UnaryOperator<Call>> change = negotiation.changeBy(response, known.calleeTag());
        if (change.isEmpty() && response.isProvisional()) {
            return completedFuture(negotiation.annotate(response, new Authorizer.Outcome(known.call(), null)));
        }
        UnaryOperator<Call> event = call -> {
            Call changed = change.map(sdp -> sdp.apply(call)).orElse(call).gatedBy(response, known.calleeTag());
            if (!refreshes || !changed.isConfirmedAs(known.calleeTag())) {
                return changed;
            }
            Call retargeted = changed.mapDialogState(dialog -> dialog.refreshedBy(request, sender, response));
            return services.sessionTimers().renewedBy(retargeted, forwarded);
        };
        return services.calls()
                .updateWithRetry(known.key(), event)
                .thenApply(outcome -> outcome.map(reached -> negotiation.annotate(forwarded, reached))
                        .orElse(forwarded));
    }

    /**
     * The session is as it was before the request (RFC 3261 14.1). Only what this transaction has changed is undone, so
     * the 491 of a glare cannot undo the other side's exchange.
     */
    private CompletableFuture<?> onFailure(SipResponse response) {
        boolean dialogIsGone =
                response.is(Status.DOES_NOT_EXIST) || response.is(Status.REQUEST_TIMEOUT); // RFC 3261 12.2.1.2
        if (dialogIsGone && !request.is(Method.PRACK) && known.call().isConfirmedAs(known.calleeTag())) {
            return services.calls().endWithRetry(known.key(), call -> call.isConfirmedAs(known.calleeTag()));
        }
        Optional<OfferAnswerState> before =
                known.call().dialog(known.calleeTag()).filter(dialog -> negotiation.hasChangedADialog());
        return services.calls()
                .updateWithRetry(
                        known.key(),
                        call -> before.map(dialog -> call.inDialog(known.calleeTag(), changed -> dialog))
                                .orElse(call));
    }
}
