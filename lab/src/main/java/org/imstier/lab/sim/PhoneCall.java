package org.imstier.lab.sim;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;

/** A call between two of the lab's phones, with both ends driven in step. */
public record PhoneCall(CallLeg caller, CallLeg callee) {

    public static PhoneCall establish(Phone from, Phone to, String offer, String answer) {
        return establish(from, to, offer, answer, null);
    }

    /** With the SDP of the INVITE, of the 200 and of the ACK. */
    public static PhoneCall establish(
            Phone from, Phone to, @Nullable String inInvite, String inOk, @Nullable String inAck) {
        SIPRequest sent = from.invite(to.identity(), inInvite);
        SIPRequest invite = to.expectRequest(Request.INVITE);
        SIPResponse ok = to.respond(invite, Response.OK, inOk);
        PhoneCall call = new PhoneCall(
                CallLeg.ofCaller(from, from.expectResponse(sent, Response.OK)), CallLeg.ofCallee(to, invite, ok));
        call.acknowledge(inAck);
        return call;
    }

    /** The same call, for the steps that the callee starts. */
    public PhoneCall reversed() {
        return new PhoneCall(callee, caller);
    }

    public void reInvite(String offer, String answer) {
        exchange(Request.INVITE, offer, Response.OK, answer);
        acknowledge(null);
    }

    public void hangUp() {
        exchange(Request.BYE, null, Response.OK, null);
    }

    private void acknowledge(@Nullable String answer) {
        caller.send(Request.ACK, answer);
        callee.phone().expectRequest(Request.ACK);
    }

    /** One request of the caller, and the callee's final response as the caller gets it. */
    @CanIgnoreReturnValue
    public SIPResponse exchange(String method, @Nullable String requestSdp, int status, @Nullable String responseSdp) {
        SIPRequest sent = caller.send(method, requestSdp);
        callee.phone().respond(callee.phone().expectRequest(method), status, responseSdp);
        return caller.phone().expectResponse(sent, status);
    }
}
