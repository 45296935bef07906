package org.imstier.pcscf.call;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.pcscf.sdp.ContentEncoding;
import org.imstier.pcscf.sdp.SdpBodies;
import org.imstier.policy.sdp.Exchange;
import org.imstier.policy.sdp.MalformedSdpException;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.Header;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.jspecify.annotations.Nullable;

/** The offer and the answer of one transaction: what the SDP of each response is to its dialog (RFC 6337 2). */
final class SdpNegotiation {
    private final Party requester;
    private final @Nullable String offer;
    private final String agent;
    /** The last SDP that a response has had, in each dialog. */
    private final Map<String, String> seen = new HashMap<>();

    private final List<String> faults = new ArrayList<>();

    /** @param offer the SDP of the request */
    SdpNegotiation(Party requester, @Nullable String offer, String agent) {
        this.requester = requester;
        this.offer = offer;
        this.agent = agent;
    }

    /**
     * @throws SipRefusal if the request has SDP that cannot be read, or is an INVITE with something else in its place
     */
    static @Nullable String sdpOf(SipRequest request) {
        if (request.is(Method.INVITE) && SdpBodies.hasOtherBody(request)) {
            throw new SipRefusal(
                    Status.NOT_ACCEPTABLE_HERE,
                    "the body is not SDP: its Content-Type is "
                            + request.headers().first("Content-Type").orElse("missing"));
        }
        try {
            return SdpBodies.of(request).orElse(null);
        } catch (MalformedSdpException e) {
            throw new SipRefusal(Status.BAD_REQUEST, Futures.describe(e));
        } catch (ContentEncoding.UndecodableException e) {
            throw new SipRefusal(
                    Status.UNSUPPORTED_MEDIA_TYPE,
                    Futures.describe(e),
                    Headers.NONE.with("Accept-Encoding", ContentEncoding.ACCEPTED));
        }
    }

    boolean hasChangedADialog() {
        return !seen.isEmpty();
    }

    /** What a response's SDP changes. Empty if it has none, or repeats it: an UPDATE may have come since. */
    Optional<UnaryOperator<Call>> changeBy(SipResponse response, String calleeTag) {
        String sdp = sdpOf(response);
        String earlier = sdp == null ? null : seen.put(calleeTag, sdp);
        if (sdp == null || sdp.equals(earlier)) {
            return Optional.empty();
        }
        Party responder = requester.other();
        return Optional.of(call -> call.inDialog(calleeTag, dialog -> {
            if (earlier != null) {
                return dialog.repeated(responder, sdp);
            }
            return offer == null
                    ? dialog.offeredInResponse(responder, sdp)
                    : dialog.completed(new Exchange(requester, offer, sdp));
        }));
    }

    /** A response cannot be refused. It goes on with the UE's token, and with a Warning if it authorized nothing. */
    SipResponse annotate(SipResponse response, Authorizer.Outcome outcome) {
        Headers headers = requester == Party.UE
                ? MediaAuthorization.give(response.headers(), outcome.call())
                : response.headers();
        if (outcome.refusal() != null) {
            faults.add(outcome.refusal());
        }
        for (String fault : faults) {
            headers = headers.with(Header.warning(agent, fault));
        }
        faults.clear();
        return new SipResponse(response.status(), response.reason(), headers, response.body());
    }

    private @Nullable String sdpOf(SipResponse response) {
        try {
            return SdpBodies.of(response).orElse(null);
        } catch (MalformedSdpException | ContentEncoding.UndecodableException e) {
            faults.add(Futures.describe(e));
            return null;
        }
    }
}
