package org.imstier.pcscf.call;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Strings;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import javax.sip.message.Response;
import org.imstier.common.concurrent.Futures;
import org.imstier.pcscf.media.Exchange;
import org.imstier.pcscf.media.Party;
import org.imstier.pcscf.sdp.MalformedSdpException;
import org.imstier.pcscf.sdp.SdpBodies;
import org.imstier.sip.message.Headers;
import org.imstier.sip.proxy.ProxyAddress;
import org.imstier.sip.proxy.ResponseFilter;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The responses to an INVITE, UPDATE or PRACK: they answer its offer or make one, and confirm or end a new call. */
final class SessionTransaction implements ResponseFilter {
    private static final Logger log = LoggerFactory.getLogger(SessionTransaction.class);

    private final Calls calls;
    private final ProxyAddress agent;
    private final CallKey key;
    private final Party requester;
    private final @Nullable String offer;
    private final @Nullable String calleeTag;
    /** The dialogs in which a response of this transaction has had SDP. */
    private final Set<String> described = new HashSet<>();

    /** @param calleeTag null for the INVITE that begins the call, whose responses each bring their own */
    SessionTransaction(
            Calls calls,
            ProxyAddress agent,
            CallKey key,
            Party requester,
            @Nullable String offer,
            @Nullable String calleeTag) {
        this.calls = calls;
        this.agent = agent;
        this.key = key;
        this.requester = requester;
        this.offer = offer;
        this.calleeTag = calleeTag;
    }

    @Override
    public CompletableFuture<Void> beforeForwarding(SIPResponse response) {
        int status = response.getStatusCode();
        if (status >= Response.MULTIPLE_CHOICES) {
            return calleeTag == null ? calls.end(key, call -> true).thenAccept(ended -> {}) : Futures.done();
        }
        String tag = requireNonNullElse(calleeTag, Strings.nullToEmpty(response.getToTag()));
        Optional<UnaryOperator<Dialog>> change = sdpOf(response).map(sdp -> onSdp(tag, sdp));
        boolean confirms = calleeTag == null && status >= Response.OK;
        return calls.update(key, call -> {
                    Call changed = change.map(sdp -> call.inDialog(tag, sdp)).orElse(call);
                    return confirms ? changed.confirmed(tag) : changed;
                })
                .thenAccept(call -> {
                    if (requester == Party.UE) {
                        call.ifPresent(known -> MediaAuthorization.give(response, known));
                    }
                });
    }

    private UnaryOperator<Dialog> onSdp(String tag, String sdp) {
        Party responder = requester.other();
        if (!described.add(tag)) {
            return dialog -> dialog.repeated(responder, sdp);
        }
        return offer == null
                ? dialog -> dialog.offeredInResponse(responder, sdp)
                : dialog -> dialog.completed(new Exchange(requester, offer, sdp));
    }

    /** A response cannot be refused. It goes on, with a Warning that says why it authorized nothing. */
    private Optional<String> sdpOf(SIPResponse response) {
        try {
            return SdpBodies.of(response);
        } catch (MalformedSdpException e) {
            log.info("Call {} keeps its old authorization: {}", key, Futures.describe(e));
            Headers.warn(response, agent.toString(), Futures.describe(e));
            return Optional.empty();
        }
    }
}
