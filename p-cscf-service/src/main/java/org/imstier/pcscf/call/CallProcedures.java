package org.imstier.pcscf.call;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.monitor.Logs;
import org.imstier.pcscf.hop.Core;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.sdp.ContentEncoding;
import org.imstier.pcscf.sdp.SdpBodies;
import org.imstier.policy.sdp.Exchange;
import org.imstier.policy.sdp.MalformedSdpException;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.Status;
import org.imstier.sip.proxy.ResponseFilter;
import org.imstier.sip.proxy.Routing;
import org.imstier.sip.proxy.Target;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Import;

/** What each request of a call means for its AF session, on the originating and the terminating side alike. */
@Import({CallServices.class, SessionTimers.class})
public record CallProcedures(CallServices services, Calls calls, Core core) {
    private static final Logger log = LoggerFactory.getLogger(CallProcedures.class);

    /** What a UE may send in a dialog that is no call here: a subscription's requests, and what ends a dialog. */
    private static final Set<String> OUTSIDE_CALLS =
            Set.of(Method.ACK, Method.BYE, Method.SUBSCRIBE, Method.NOTIFY, Method.REFER);

    public CompletableFuture<Routing.Forward> onInvitation(InitialRequest invitation) {
        InitialInvite transaction = new InitialInvite(services, invitation);
        return transaction.start().thenApply(target -> new Routing.Forward(target, transaction));
    }

    /**
     * Routes a request within a dialog. One from the core for an unknown call passes, and gets no bearer.
     *
     * @param recorded the flow in our Record-Route, over which the dialog began
     * @param ue the flow of the UE, as far as the request shows it
     */
    public CompletableFuture<Routing.Forward> onRequestInDialog(
            SipRequest request, Party sender, @Nullable UeFlow recorded, CompletableFuture<UeFlow> ue) {
        CompletableFuture<Optional<LocatedCall>> byRoute =
                recorded == null ? completedFuture(Optional.empty()) : locate(request, sender, recorded);
        // A UE that alters our Record-Route must not get a BYE or a hold past its own session.
        return ue.thenCompose(flow -> byRoute.thenCompose(found -> found.isPresent() || flow.equals(recorded)
                        ? completedFuture(found)
                        : locate(request, sender, flow))
                .thenCompose(found -> onRequest(request, sender, found, requireNonNullElse(recorded, flow), flow)));
    }

    /**
     * Routes a request within a call that this process remembers, without a read. A call ends with its registration, so
     * a request on the call's own flow needs no lookup of that either.
     *
     * @param flow that of the UE, as far as the request shows it
     * @return empty unless memory is enough; a {@link ConflictException} if it was out of date
     */
    public Optional<CompletableFuture<Routing.Forward>> onRequestInRememberedCall(
            SipRequest request, Party sender, UeFlow recorded, UeFlow flow) {
        Optional<LocatedCall> found = remembered(request, sender, recorded, sender)
                .or(() -> remembered(request, sender, recorded, sender.other()));
        return found.isPresent() && needsNoRead(request, sender, flow, found.get())
                ? Optional.of(onRequest(request, sender, found, recorded, flow))
                : Optional.empty();
    }

    /** The flow of the emergency call that a UE's request is in. */
    public CompletableFuture<Optional<UeFlow>> emergencyFlowOf(SipRequest request, UeFlow recorded) {
        return locate(request, Party.UE, recorded)
                .thenApply(found -> found.map(LocatedCall::call)
                        .filter(call -> call.emergency() != null)
                        .map(Call::signalling)
                        .map(DialogState::flow));
    }

    /**
     * Whether the request will be accepted, and either be proved by a write or depend on nothing that can have changed.
     */
    private static boolean needsNoRead(SipRequest request, Party sender, UeFlow flow, LocatedCall known) {
        Call call = known.call();
        DialogState signalling = call.signalling();
        if (signalling == null
                || !signalling.flow().equals(flow)
                || (call.ending() != null && call.ending().isDecided())) {
            return false;
        }
        boolean confirmed = call.isConfirmedAs(known.calleeTag());
        long sequence = signalling.leg(sender).sequence();
        return switch (request.method()) {
            case Method.ACK ->
                confirmed && request.body().isEmpty() && request.cseq().number() == sequence;
            case Method.BYE -> confirmed;
            default -> request.cseq().number() > sequence && !isInNoDialog(request, Optional.of(known));
        };
    }

    /** Whether a UE's request has a made-up To tag, which would take it past policy and the Service-Route. */
    private static boolean isInNoDialog(SipRequest request, Optional<LocatedCall> found) {
        return !OUTSIDE_CALLS.contains(request.method())
                && found.filter(known -> known.call().state() == Call.State.EARLY
                                ? !request.is(Method.INVITE)
                                : known.call().isConfirmedAs(known.calleeTag()))
                        .isEmpty();
    }

    private CompletableFuture<Routing.Forward> onRequest(
            SipRequest request, Party sender, Optional<LocatedCall> found, UeFlow recorded, UeFlow flow) {
        if (sender == Party.UE && isInNoDialog(request, found)) {
            throw new SipRefusal(Status.DOES_NOT_EXIST, "the P-CSCF knows of no such dialog");
        }
        if (found.isEmpty()) {
            return completedFuture(new Routing.Forward(route(request, sender, flow), ResponseFilter.NONE));
        }
        LocatedCall known = found.get();
        DialogState signalling = known.call().signalling();
        UeFlow current = signalling == null ? recorded : signalling.flow();
        if (sender == Party.UE && !current.equals(flow)) {
            throw new SipRefusal(Status.FORBIDDEN, flow + " is not a party to this call");
        }
        SipRequest forwarded = prepared(request, sender, known);
        return inCall(forwarded, sender, known)
                .thenApply(filter -> new Routing.Forward(route(forwarded, sender, current), filter));
    }

    private SipRequest prepared(SipRequest request, Party sender, LocatedCall known) {
        Call call = known.call();
        DialogState signalling = call.signalling();
        boolean modifies = request.is(Method.INVITE) || request.is(Method.UPDATE);
        SipRequest timed = modifies ? services.sessionTimers().askForTimer(request) : request;
        if (sender == Party.REMOTE) {
            return modifies ? timed.mapHeaders(headers -> MediaAuthorization.give(headers, call)) : timed;
        }
        // A UE cannot leave a proxy out of its dialog (TS 24.229 5.2.6.3.5).
        return signalling != null
                        && call.isConfirmedAs(known.calleeTag())
                        && !signalling.leg(Party.REMOTE).routeSet().isEmpty()
                ? timed.mapHeaders(headers ->
                        headers.replacing("Route", signalling.leg(Party.REMOTE).routeSet()))
                : timed;
    }

    private CompletableFuture<ResponseFilter> inCall(SipRequest request, Party sender, LocatedCall known) {
        return switch (request.method()) {
            case Method.INVITE, Method.UPDATE -> modify(request, sender, known, SdpNegotiation.sdpOf(request));
            case Method.PRACK -> onPrack(request, sender, known);
            case Method.ACK -> onAck(request, sender, known).thenApply(done -> ResponseFilter.NONE);
            case Method.BYE -> onBye(known).thenApply(done -> ResponseFilter.NONE);
            default ->
                calls.updateSignalling(known.key(), countingCSeq(request, sender, known), null)
                        .thenApply(noted -> ResponseFilter.NONE);
        };
    }

    private CompletableFuture<ResponseFilter> modify(
            SipRequest request, Party sender, LocatedCall known, @Nullable String offer) {
        return calls.updateSignalling(
                        known.key(),
                        countingCSeq(request, sender, known),
                        offer == null ? null : new Exchange(sender, offer, null))
                .thenApply(outcome -> {
                    outcome.map(Authorizer.Outcome::refusal).ifPresent(reason -> {
                        throw new SipRefusal(Status.NOT_ACCEPTABLE_HERE, reason);
                    });
                    return new SessionModification(
                            services, known, request, sender, services.negotiation(sender, offer));
                });
    }

    /** A PRACK's SDP is an answer or a new offer. Policy cannot refuse it: it must get a 2xx (RFC 3262 3). */
    private CompletableFuture<ResponseFilter> onPrack(SipRequest prack, Party sender, LocatedCall known) {
        String sdp = SdpNegotiation.sdpOf(prack);
        if (sdp != null && known.call().awaitsAnswerFrom(known.calleeTag(), sender)) {
            return calls.update(
                            known.key(),
                            call -> answered(countingCSeq(prack, sender, known).apply(call), known, sdp))
                    .thenApply(updated -> ResponseFilter.NONE);
        }
        return calls.updateSignalling(known.key(), countingCSeq(prack, sender, known), null)
                .thenApply(noted -> sdp == null && !prack.headers().has(EarlyMediaHeader.NAME)
                        ? ResponseFilter.NONE
                        : new SessionModification(services, known, prack, sender, services.negotiation(sender, sdp)));
    }

    private CompletableFuture<?> onAck(SipRequest ack, Party sender, LocatedCall known) {
        if (!known.call().awaitsAnswerFrom(known.calleeTag(), sender)) {
            return Futures.done();
        }
        try {
            return SdpBodies.of(ack)
                    .<CompletableFuture<?>>map(
                            sdp -> calls.updateWithRetry(known.key(), call -> answered(call, known, sdp)))
                    .orElse(Futures.done());
        } catch (MalformedSdpException | ContentEncoding.UndecodableException e) {
            // An ACK cannot be refused, and dropping it would only have the callee repeat its 200.
            Logs.about(known.call().address(), log.atInfo())
                    .log("An ACK of call {} authorizes nothing: {}", ack.callId(), Futures.describe(e));
            return Futures.done();
        }
    }

    /**
     * Media stops when the BYE is sent, whatever its response (RFC 3261 15.1.1). In an early dialog, the INVITE's own
     * final response ends the session, since another fork may still answer.
     */
    private CompletableFuture<?> onBye(LocatedCall known) {
        return known.call().state() == Call.State.EARLY
                ? calls.update(known.key(), call -> call.withoutEarlyDialog(known.calleeTag()))
                : calls.end(known.key(), call -> call.isConfirmedAs(known.calleeTag()));
    }

    /** Either party may send within a dialog, so a request fits two keys. The likelier one is read first. */
    private CompletableFuture<Optional<LocatedCall>> locate(SipRequest request, Party sender, UeFlow flow) {
        Party likelier = remembered(request, sender, flow, sender.other()).isPresent() ? sender.other() : sender;
        return find(request, sender, flow, likelier)
                .thenCompose(found ->
                        found.isPresent() ? completedFuture(found) : find(request, sender, flow, likelier.other()));
    }

    private CompletableFuture<Optional<LocatedCall>> find(SipRequest request, Party sender, UeFlow flow, Party caller) {
        CallKey key = CallKey.of(flow, caller, tagOf(caller, request, sender), request.callId());
        return calls.find(key)
                .thenApply(found ->
                        found.map(call -> new LocatedCall(key, tagOf(caller.other(), request, sender), call)));
    }

    private Optional<LocatedCall> remembered(SipRequest request, Party sender, UeFlow flow, Party caller) {
        CallKey key = CallKey.of(flow, caller, tagOf(caller, request, sender), request.callId());
        return calls.remembered(key).map(call -> new LocatedCall(key, tagOf(caller.other(), request, sender), call));
    }

    private static String tagOf(Party party, SipRequest request, Party sender) {
        return (party == sender ? request.from() : request.to()).tag().orElse("");
    }

    private Target route(SipRequest request, Party sender, UeFlow flow) {
        return sender == Party.UE ? core.target(request) : flow.target(request);
    }

    private static UnaryOperator<Call> countingCSeq(SipRequest request, Party sender, LocatedCall known) {
        return call -> call.mapDialogState(signalling -> signalling.afterRequest(request, sender))
                .gatedBy(request, known.calleeTag());
    }

    private static Call answered(Call call, LocatedCall known, String answer) {
        return call.inDialog(known.calleeTag(), dialog -> dialog.answeredInRequest(answer));
    }
}
