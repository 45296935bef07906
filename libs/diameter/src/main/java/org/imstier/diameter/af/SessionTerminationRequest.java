package org.imstier.diameter.af;

import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterMessage;

/** Session-Termination-Request (TS 29.209 6.3.5): ends an AF session. */
public record SessionTerminationRequest(SessionId session) {
    public DiameterMessage toMessage(AfRoute route) {
        return route.request(
                route.via().sessionTermination(),
                session,
                Avps.of(BaseAvps.TERMINATION_CAUSE.of(BaseAvps.DIAMETER_LOGOUT)));
    }
}
