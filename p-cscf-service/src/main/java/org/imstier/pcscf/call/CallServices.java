package org.imstier.pcscf.call;

import org.imstier.pcscf.pdf.PdfSelection;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.transport.LocalEnds;
import org.jspecify.annotations.Nullable;

/** What the transactions of calls share. */
record CallServices(
        Calls calls,
        CallReleaser releaser,
        SessionTimers sessionTimers,
        PdfSelection pdfs,
        CallPolicy policy,
        LocalEnds ends) {
    /** @param offer the SDP of the request */
    SdpNegotiation negotiation(Party requester, @Nullable String offer) {
        return new SdpNegotiation(requester, offer, ends.agent());
    }
}
