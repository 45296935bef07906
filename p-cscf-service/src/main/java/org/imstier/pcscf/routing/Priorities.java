package org.imstier.pcscf.routing;

import org.imstier.common.concurrent.WorkGate;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;

/** What an overloaded P-CSCF refuses first. */
final class Priorities {
    private Priorities() {}

    /** A REGISTER mostly keeps what there is, and a request from the core has passed its sender's P-CSCF. */
    static WorkGate.Priority of(SipRequest request, boolean fromCore, boolean emergency) {
        if (request.isInDialog() || emergency) {
            return WorkGate.Priority.ESSENTIAL;
        }
        return fromCore || request.is(Method.REGISTER) ? WorkGate.Priority.FOLLOWING : WorkGate.Priority.NEW;
    }
}
