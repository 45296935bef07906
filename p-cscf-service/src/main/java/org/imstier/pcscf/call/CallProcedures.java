package org.imstier.pcscf.call;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.base.Strings;
import gov.nist.javax.sip.message.SIPRequest;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.PublicIdentity;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.node.NotSentException;
import org.imstier.pcscf.media.Exchange;
import org.imstier.pcscf.media.Party;
import org.imstier.pcscf.registration.UeFlow;
import org.imstier.pcscf.sdp.MalformedSdpException;
import org.imstier.pcscf.sdp.SdpBodies;
import org.imstier.service.link.MasterLink;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.proxy.ProxyAddress;
import org.imstier.sip.proxy.ResponseFilter;
import org.imstier.store.table.ConflictException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What each request of a call means for its AF session, on the originating and the terminating side alike. */
public final class CallProcedures {
    private static final Logger log = LoggerFactory.getLogger(CallProcedures.class);

    private final Calls calls;
    private final ProxyAddress agent;

    /** A call, and which of its dialogs a request is in. */
    private record Located(CallKey key, String calleeTag, Call call) {}

    public CallProcedures(Calls calls, ProxyAddress agent) {
        this.calls = calls;
        this.agent = agent;
    }

    /** A request outside any dialog. An INVITE goes on only when the PDF has authorized its offer. */
    public CompletableFuture<ResponseFilter> onInitialRequest(
            SIPRequest request, UeFlow flow, Party sender, PublicIdentity identity) {
        if (!request.getMethod().equals(Request.INVITE)) {
            return completedFuture(ResponseFilter.NONE);
        }
        String offer = sdpOf(request);
        CallKey key = CallKey.of(
                flow, sender, request.getFromTag(), request.getCallId().getCallId());
        return calls.begin(key, flow.address(), identity, offer == null ? null : new Exchange(sender, offer, null))
                .<ResponseFilter>thenApply(call -> {
                    giveToken(request, sender, call);
                    return new SessionTransaction(calls, agent, key, sender, offer, null);
                })
                .exceptionallyCompose(failure -> failedFuture(toRefusal(Futures.cause(failure))));
    }

    /** @return empty if the request belongs to no call that is known here */
    public CompletableFuture<Optional<ResponseFilter>> onRequestInDialog(
            SIPRequest request, UeFlow flow, Party sender) {
        return locate(request, flow, sender)
                .thenCompose(found -> found.map(
                                located -> inCall(request, sender, located).thenApply(Optional::of))
                        .orElse(completedFuture(Optional.empty())));
    }

    private CompletableFuture<ResponseFilter> inCall(SIPRequest request, Party sender, Located located) {
        return switch (request.getMethod()) {
            case Request.INVITE, Request.UPDATE -> {
                giveToken(request, sender, located.call());
                yield completedFuture(transaction(located, sender, sdpOf(request)));
            }
            case Request.PRACK, Request.ACK -> onAcknowledgement(request, sender, located);
            // Media stops when the BYE is sent, whatever its response (RFC 3261 15.1.1). In an early dialog, the
            // INVITE's own final response ends the session, since another fork may still answer.
            case Request.BYE ->
                calls.end(located.key(), call -> call.isConfirmedAs(located.calleeTag()))
                        .thenApply(ended -> ResponseFilter.NONE);
            default -> completedFuture(ResponseFilter.NONE);
        };
    }

    /** Its SDP answers the offer of a response; in a PRACK it may also be a new offer (RFC 3262 5). */
    private CompletableFuture<ResponseFilter> onAcknowledgement(SIPRequest request, Party sender, Located located) {
        String sdp = sdpOf(request);
        if (sdp == null) {
            return completedFuture(ResponseFilter.NONE);
        }
        if (!located.call().awaitsAnswerFrom(located.calleeTag(), sender)) {
            return completedFuture(transaction(located, sender, sdp));
        }
        return calls.update(
                        located.key(),
                        call -> call.inDialog(located.calleeTag(), dialog -> dialog.answeredInRequest(sdp)))
                .thenApply(updated -> ResponseFilter.NONE);
    }

    /** Either party may send within a dialog, so the caller's tag is in From or in To. */
    private CompletableFuture<Optional<Located>> locate(SIPRequest request, UeFlow flow, Party sender) {
        String callId = request.getCallId().getCallId();
        String from = Strings.nullToEmpty(request.getFromTag());
        String to = request.getToTag();
        CallKey byCaller = CallKey.of(flow, sender, from, callId);
        CallKey byCallee = CallKey.of(flow, sender.other(), to, callId);
        return calls.find(byCaller)
                .thenCombine(
                        calls.find(byCallee),
                        (first, second) -> first.map(call -> new Located(byCaller, to, call))
                                .or(() -> second.map(call -> new Located(byCallee, from, call))));
    }

    private ResponseFilter transaction(Located located, Party sender, @Nullable String offer) {
        return new SessionTransaction(calls, agent, located.key(), sender, offer, located.calleeTag());
    }

    private static void giveToken(SIPRequest request, Party sender, Call call) {
        if (sender == Party.REMOTE) {
            MediaAuthorization.give(request, call);
        }
    }

    private static @Nullable String sdpOf(SIPRequest request) {
        try {
            return SdpBodies.of(request).orElse(null);
        } catch (MalformedSdpException e) {
            if (!request.getMethod().equals(Request.ACK)) {
                throw new SipRefusal(Response.BAD_REQUEST, Futures.describe(e));
            }
            // An ACK cannot be refused, and dropping it would only have the callee repeat its 200.
            log.info("An ACK authorizes nothing: {}", Futures.describe(e));
            return null;
        }
    }

    private static Throwable toRefusal(Throwable failure) {
        if (failure instanceof ConflictException) {
            return new SipRefusal(Response.LOOP_DETECTED, "this call is already passing through to the same UE");
        }
        if (failure instanceof DiameterException || failure instanceof NotSentException) {
            return MasterLink.isRefusal(failure)
                    ? new SipRefusal(Response.NOT_ACCEPTABLE_HERE, "policy refused the media: " + failure.getMessage())
                    : new SipRefusal(Response.SERVICE_UNAVAILABLE, "policy is unavailable: " + failure.getMessage());
        }
        return failure;
    }
}
