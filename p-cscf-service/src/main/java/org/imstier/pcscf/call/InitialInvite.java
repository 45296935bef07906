package org.imstier.pcscf.call;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.pdf.Ue;
import org.imstier.pcscf.sdp.PdfAddress;
import org.imstier.policy.sdp.Exchange;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.imstier.sip.proxy.ResponseFilter;
import org.imstier.sip.proxy.Target;
import org.imstier.store.table.ConflictException;
import org.jspecify.annotations.Nullable;

/**
 * The INVITE that begins a call (TS 24.229 5.2.7). It goes on once its offer is authorized, and its responses confirm
 * or end the call.
 */
final class InitialInvite implements ResponseFilter {
    private final CallServices services;
    private final InitialRequest invitation;
    private final SipRequest invite;
    private final CallKey key;
    private final Signalling signalling;
    private final @Nullable String offer;

    private Negotiation negotiation;
    /** The PDF of the token that the UE has. */
    private @Nullable DiameterIdentity pdf;

    private boolean invitedAgain;

    InitialInvite(CallServices services, InitialRequest invitation) {
        this.services = services;
        this.invitation = invitation;
        this.invite = services.lifetimes().askForTimer(invitation.request());
        UeFlow flow = invitation.registration().flow();
        this.key = CallKey.of(flow, invitation.sender(), invite.from().tag().orElse(""), invite.callId());
        this.signalling = Signalling.of(invite, flow, invitation.sender());
        this.offer = Negotiation.sdpOf(invite);
        this.negotiation =
                new Negotiation(invitation.sender(), offer, services.ends().agent());
    }

    CompletableFuture<Target> start() {
        // The hint in a request from the core is the caller's, and says nothing of our UE.
        Optional<DiameterIdentity> hint = invitation.sender() == Party.UE ? hintOf(invite) : Optional.empty();
        return hint.map(named -> services.pdfs().applyHint(named, ue()))
                .orElseGet(() -> services.pdfs().applyRules(ue()))
                .thenCompose(chosen -> begin());
    }

    /** A called UE that wants another PDF gets one more INVITE, with a new token. */
    @Override
    public CompletableFuture<Optional<Target>> retarget(SipResponse failure) {
        if (invitation.sender() == Party.UE || invitedAgain || !failure.is(Status.NOT_ACCEPTABLE_HERE)) {
            return completedFuture(Optional.empty());
        }
        invitedAgain = true;
        return hintOf(failure)
                .filter(named -> pdf != null && !named.equals(pdf))
                .map(named -> services.calls()
                        .end(key, call -> true)
                        .thenCompose(ended -> services.pdfs().applyHint(named, ue()))
                        .thenCompose(chosen -> begin())
                        .thenApply(Optional::of))
                .orElse(completedFuture(Optional.empty()));
    }

    @Override
    public CompletableFuture<SipResponse> beforeForwarding(SipResponse response) {
        if (!response.isProvisional()) {
            services.releases().stopRinging(key);
        }
        if (response.isFailure()) {
            return services.calls().recordEnd(key, call -> true).thenApply(ended -> response);
        }
        SipResponse forwarded = response.isSuccess() ? services.lifetimes().completeTimer(invite, response) : response;
        String tag = response.dialogTag();
        Optional<UnaryOperator<Dialog>> change = negotiation.changeBy(response, tag);
        return services.calls()
                .record(
                        key,
                        call -> advanced(
                                change.map(sdp -> call.inDialog(tag, sdp)).orElse(call), forwarded))
                .thenApply(outcome -> {
                    if (outcome.isEmpty() && response.isSuccess()) {
                        services.releases().releaseLate(signalling.answeredBy(response, services.ends()), response);
                    }
                    return outcome.map(reached -> negotiation.annotate(forwarded, reached))
                            .orElse(forwarded);
                });
    }

    private Call advanced(Call call, SipResponse response) {
        if (call.state() == Call.State.CONFIRMED) {
            return call; // Another fork has answered too, and the caller will end that dialog (RFC 3261 13.2.2.4).
        }
        if (response.isSuccess()) {
            Call confirmed = call.confirmed(response.dialogTag())
                    .mapSignalling(known -> known.answeredBy(response, services.ends()));
            return services.lifetimes().renewedBy(confirmed, response);
        }
        Call ringing = call.endingAt(services.lifetimes().endOfSetup(), null);
        return response.is(Status.EARLY_DIALOG_TERMINATED)
                ? ringing.withoutEarlyDialog(response.dialogTag())
                : ringing; // RFC 6228
    }

    private CompletableFuture<Target> begin() {
        negotiation =
                new Negotiation(invitation.sender(), offer, services.ends().agent());
        Exchange invited = offer == null ? null : new Exchange(invitation.sender(), offer, null);
        Function<SessionId, Call> newCall = session -> new Call(
                session,
                signalling.flow().address(),
                invitation.identity(),
                Call.State.EARLY,
                invited,
                List.of(),
                Authorization.NONE,
                services.lifetimes().endOfSetup(),
                signalling,
                null);
        return services.calls()
                .begin(key, newCall, invitation)
                .thenApply(call -> {
                    pdf = call.authorization().server();
                    services.releases().startRinging(key, invitation.abort());
                    return invitation
                            .route()
                            .apply(
                                    invitation.sender() == Party.UE
                                            ? namingPdf()
                                            : invite.mapHeaders(headers -> MediaAuthorization.give(headers, call)));
                })
                .exceptionallyCompose(failure -> failedFuture(
                        Futures.cause(failure) instanceof ConflictException
                                ? new SipRefusal(
                                        Status.LOOP_DETECTED, "this call is already passing through to the same UE")
                                : failure));
    }

    private SipRequest namingPdf() {
        boolean wanted = PublicIdentity.tryParse(invite.uri())
                .filter(callee -> services.policy().pdfaddrToward().stream().anyMatch(range -> range.contains(callee)))
                .isPresent();
        return wanted && pdf != null ? PdfAddress.insert(invite, pdf) : invite;
    }

    private Optional<DiameterIdentity> hintOf(SipMessage fromUe) {
        return PdfAddress.of(fromUe).flatMap(hint -> services.pdfs().resolve(hint, ue()));
    }

    private Ue ue() {
        return invitation.registration().ue();
    }
}
