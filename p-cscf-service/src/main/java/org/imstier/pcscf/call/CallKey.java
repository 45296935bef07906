package org.imstier.pcscf.call;

import org.imstier.common.data.Text;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.SipRequest;

/**
 * Names one UE's side of a call. When both parties use this P-CSCF, the call has two.
 *
 * @param value the flow, who called, the caller's tag and the Call-ID; none but the last can hold a space
 */
record CallKey(String value) {

    static CallKey of(UeFlow flow, Party caller, String callerTag, CallId callId) {
        return new CallKey(String.join(" ", flow.token(), caller.name(), callerTag, callId.value()));
    }

    static CallKey of(UeFlow flow, Party caller, SipRequest invite) {
        return of(flow, caller, invite.from().tag().orElse(""), invite.callId());
    }

    @Override
    public String toString() {
        return Text.printable(value);
    }
}
