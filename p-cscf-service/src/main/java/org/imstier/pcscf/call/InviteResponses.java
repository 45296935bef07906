package org.imstier.pcscf.call;

import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.imstier.common.data.Octets;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.MessageParser;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.imstier.sip.proxy.ResponseFilter;

/** The responses to the INVITE that begins a call: they confirm it, or end it (TS 24.229 5.2.7). */
record InviteResponses(CallServices services, SipRequest invite, Party sender, UeFlow flow, SdpNegotiation negotiation)
        implements ResponseFilter {

    @Override
    public CompletableFuture<SipResponse> beforeForwarding(SipResponse response) {
        CallKey key = CallKey.of(flow, sender, invite);
        if (!response.isProvisional()) {
            services.releaser().stopRinging(key, invite.uri());
        }
        if (response.isFailure()) {
            return services.calls()
                    .onInviteFailure(key, invite.uri(), response.dialogTag())
                    .thenApply(ended -> response);
        }
        SipResponse forwarded =
                response.isSuccess() ? services.sessionTimers().completeTimer(invite, response) : response;

        UnaryOperator<Call> sdp =
                negotiation.changeBy(response, response.dialogTag()).orElse(call -> call);
        return services.calls()
                .updateWithRetry(key, call -> advanced(sdp.apply(call), forwarded))
                .thenApply(outcome -> {
                    if (outcome.isEmpty() && response.isSuccess()) {
                        DialogState dialog =
                                DialogState.of(invite, flow, sender).answeredBy(response, services.ends());
                        services.releaser().releaseLate(dialog, response);
                    }
                    return outcome.map(reached -> negotiation.annotate(forwarded, reached))
                            .orElse(forwarded);
                });
    }

    @Override
    public ResponseFilter afterAnswer() {
        // The call has its media by now, so a later 2xx needs only what makes a dialog and a session timer.
        Headers needed = invite.headers()
                .only(
                        "Via",
                        "From",
                        "To",
                        "Call-ID",
                        "CSeq",
                        "Contact",
                        "Record-Route",
                        "Session-Expires",
                        "Supported");
        return fromOctets(
                services, new SipRequest(invite.method(), invite.uri(), needed, Octets.EMPTY).encode(), sender, flow);
    }

    private static ResponseFilter fromOctets(CallServices services, byte[] octets, Party sender, UeFlow flow) {
        return ok -> {
            SipRequest invite = (SipRequest) MessageParser.parse(octets);
            return new InviteResponses(services, invite, sender, flow, services.negotiation(sender, null))
                    .beforeForwarding(ok);
        };
    }

    private Call advanced(Call call, SipResponse response) {
        if (call.state() == Call.State.CONFIRMED) {
            return call; // Another fork has answered too, and the caller will end that dialog (RFC 3261 13.2.2.4).
        }
        if (response.isSuccess()) {
            Call confirmed = call.confirmed(response.dialogTag())
                    .mapDialogState(known -> known.answeredBy(response, services.ends()));
            return services.sessionTimers().renewedBy(confirmed, response);
        }
        Call ringing = services.sessionTimers().ringing(call).gatedBy(response, response.dialogTag());
        return response.is(Status.EARLY_DIALOG_TERMINATED)
                ? ringing.withoutEarlyDialog(response.dialogTag())
                : ringing; // RFC 6228
    }
}
