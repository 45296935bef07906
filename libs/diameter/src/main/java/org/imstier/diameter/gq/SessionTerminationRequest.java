package org.imstier.diameter.gq;

import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;

/** Session-Termination-Request (6.3.5): ends an AF session. */
public record SessionTerminationRequest(SessionId session) {

    public DiameterMessage toMessage(Origin origin) {
        return DiameterMessage.request(
                Command.GQ_SESSION_TERMINATION,
                session,
                origin,
                origin.realm(),
                Avps.of(BaseAvps.TERMINATION_CAUSE.of(BaseAvps.DIAMETER_LOGOUT)));
    }
}
