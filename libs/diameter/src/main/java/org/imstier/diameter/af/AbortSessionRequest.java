package org.imstier.diameter.af;

import java.util.List;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.Enumerated;

/** Abort-Session-Request (TS 29.209 6.3.7): every bearer of an AF session is gone, and the AF is to end it. */
public record AbortSessionRequest(SessionId session, AbortCause cause) {
    static final Enumerated<AbortCause> ABORT_CAUSE =
            new Enumerated<>(AvpType.threeGpp("Abort-Cause", 500), List.of(AbortCause.values()));

    public DiameterMessage toMessage(AfInterface via, Origin pdf, Origin af) {
        return DiameterMessage.request(via.abortSession(), session, pdf, af.realm(), Avps.of(ABORT_CAUSE.of(cause)))
                .addressedTo(af.host());
    }
}
