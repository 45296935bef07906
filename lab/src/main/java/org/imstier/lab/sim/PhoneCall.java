package org.imstier.lab.sim;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.jspecify.annotations.Nullable;

/** A call between two of the lab's phones, with both ends driven in step. */
public record PhoneCall(CallLeg caller, CallLeg callee) {
    private static final int OK = Status.OK.code();

    public static PhoneCall establish(Phone from, Phone to, String offer, String answer) {
        SipRequest sent = from.invite(to.identity(), offer);
        return answer(from, sent, to, to.expectRequest(Method.INVITE), answer, null);
    }

    /** Completes a call whose INVITE has been sent and has arrived. */
    public static PhoneCall answer(
            Phone from, SipRequest sent, Phone to, SipRequest invite, @Nullable String inOk, @Nullable String inAck) {
        SipResponse ok = to.respond(invite, OK, inOk);
        PhoneCall call =
                new PhoneCall(CallLeg.ofCaller(from, from.expectResponse(sent, OK)), CallLeg.ofCallee(to, invite, ok));
        call.acknowledge(inAck);
        return call;
    }

    /** The same call, for the steps that the callee starts. */
    public PhoneCall reversed() {
        return new PhoneCall(callee, caller);
    }

    public void reInvite(String offer, String answer) {
        exchange(Method.INVITE, offer, OK, answer);
        acknowledge(null);
    }

    public void hangUp() {
        exchange(Method.BYE, null, OK, null);
    }

    private void acknowledge(@Nullable String answer) {
        caller.send(Method.ACK, answer);
        callee.phone().expectRequest(Method.ACK);
    }

    /** One request of the caller, and the callee's final response as the caller gets it. */
    @CanIgnoreReturnValue
    public SipResponse exchange(String method, @Nullable String requestSdp, int status, @Nullable String responseSdp) {
        SipRequest sent = caller.send(method, requestSdp);
        callee.phone().respond(callee.phone().expectRequest(method), status, responseSdp);
        return caller.phone().expectResponse(sent, status);
    }
}
