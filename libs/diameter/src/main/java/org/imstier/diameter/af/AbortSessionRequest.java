package org.imstier.diameter.af;

import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;

/** Abort-Session-Request (TS 29.209 6.3.7): every bearer of an AF session is gone, and the AF is to end it. */
public record AbortSessionRequest(SessionId session) {
    private static final AvpType ABORT_CAUSE = AvpType.threeGpp("Abort-Cause", 500);
    private static final int BEARER_RELEASED = 0;

    public DiameterMessage toMessage(Origin pdf, Origin af) {
        return DiameterMessage.request(
                        Command.GQ_ABORT_SESSION, session, pdf, af.realm(), Avps.of(ABORT_CAUSE.of(BEARER_RELEASED)))
                .addressedTo(af.host());
    }
}
