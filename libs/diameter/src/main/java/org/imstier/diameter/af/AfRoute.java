package org.imstier.diameter.af;

import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;

/** From an application function to its policy server. */
public record AfRoute(AfInterface via, Origin origin, DiameterIdentity destinationRealm) {
    /** The route over Gq to the PDFs of the sender's own realm. */
    public static AfRoute gq(Origin origin) {
        return new AfRoute(AfInterface.GQ, origin, origin.realm());
    }

    DiameterMessage request(Command command, SessionId session, Avps body) {
        return DiameterMessage.request(command, session, origin, destinationRealm, body);
    }
}
