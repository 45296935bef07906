package org.imstier.pcscf.call;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.pdf.RegisteredUe;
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

/** The INVITE that begins a call (TS 24.229 5.2.7). It goes on once its offer is authorized. */
final class InitialInvite implements ResponseFilter {
    private final CallServices services;
    private final InitialRequest invitation;
    private final SipRequest invite;
    private final CallKey key;
    private final DialogState signalling;
    private final @Nullable String offer;

    private InviteResponses responses;
    /** The PDF of the token that the UE has. */
    private @Nullable DiameterIdentity pdf;

    private boolean invitedAgain;

    InitialInvite(CallServices services, InitialRequest invitation) {
        this.services = services;
        this.invitation = invitation;
        this.invite = services.sessionTimers().askForTimer(invitation.request());
        UeFlow flow = invitation.registration().flow();
        this.key = CallKey.of(flow, invitation.sender(), invite);
        this.signalling = DialogState.of(invite, flow, invitation.sender());
        this.offer = SdpNegotiation.sdpOf(invite);
        this.responses = newResponses();
    }

    CompletableFuture<Target> start() {
        // The hint in a request from the core is the caller's, and says nothing of our UE.
        Optional<DiameterIdentity> hint = invitation.sender() == Party.UE ? hintOf(invite) : Optional.empty();
        if (hint.isEmpty() && !services.pdfs().hasRuleFor(ue())) {
            return begin();
        }
        return invitation
                .registered()
                .thenCompose(proved -> hint.map(named -> services.pdfs().applyHint(named, ue()))
                        .orElseGet(() -> services.pdfs().applyRules(ue())))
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
                        .thenCompose(chosen -> {
                            responses = newResponses();
                            return begin();
                        })
                        .thenApply(Optional::of))
                .orElse(completedFuture(Optional.empty()));
    }

    @Override
    public CompletableFuture<SipResponse> beforeForwarding(SipResponse response) {
        return responses.beforeForwarding(response);
    }

    @Override
    public ResponseFilter afterAnswer() {
        return responses.afterAnswer();
    }

    private InviteResponses newResponses() {
        return new InviteResponses(
                services,
                invite,
                invitation.sender(),
                signalling.flow(),
                services.negotiation(invitation.sender(), offer));
    }

    private CompletableFuture<Target> begin() {

        Exchange invited = offer == null ? null : new Exchange(invitation.sender(), offer, null);
        Function<SessionId, Call> newCall = session -> new Call(
                session,
                signalling.flow().address(),
                invitation.identity(),
                Call.State.EARLY,
                invited,
                List.of(),
                Authorization.NONE,
                services.sessionTimers().endOfSetup(),
                signalling,
                null,
                invitation.emergency(),
                List.of(invite.uri()));
        return services.calls()
                .begin(key, newCall, invitation)
                .exceptionallyCompose(
                        failure -> Futures.cause(failure) instanceof ConflictException ? join() : failedFuture(failure))
                .thenApply(call -> {
                    pdf = call.authorization().server();
                    services.releaser().startRinging(key, invite.uri(), invitation.abort());
                    return invitation
                            .route()
                            .apply(
                                    invitation.sender() == Party.UE
                                            ? namingPdf()
                                            : invite.mapHeaders(headers -> MediaAuthorization.give(headers, call)));
                });
    }

    /** Joins a second INVITE to the call. The core forks to both contacts of a phone that has restarted. */
    private CompletableFuture<Call> join() {
        CompletableFuture<Optional<Call>> joined = invitation.sender() == Party.REMOTE
                ? invitation.registered().thenCompose(proved -> services.calls().join(key, invite.uri()))
                : completedFuture(Optional.empty());
        return joined.thenApply(call -> call.orElseThrow(
                () -> new SipRefusal(Status.LOOP_DETECTED, "this call is already passing through to the same UE")));
    }

    private SipRequest namingPdf() {
        boolean wanted = !services.policy().pdfaddrToward().isEmpty()
                && PublicIdentity.tryParse(invite.uri())
                        .filter(callee ->
                                services.policy().pdfaddrToward().stream().anyMatch(range -> range.contains(callee)))
                        .isPresent();
        return wanted && pdf != null ? PdfAddress.insert(invite, pdf) : invite;
    }

    private Optional<DiameterIdentity> hintOf(SipMessage fromUe) {
        return PdfAddress.of(fromUe).flatMap(hint -> services.pdfs().resolve(hint, ue()));
    }

    private RegisteredUe ue() {
        return invitation.registration().ue();
    }
}
