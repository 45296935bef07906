package org.imstier.diameter.gq;

import org.imstier.common.data.Octets;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.common.FlowAvps;

/** A successful AA-Answer (6.3.2). The token is the same for the life of the session. */
public record AaAnswer(Octets token) {

    public static AaAnswer read(Avps answer) {
        return new AaAnswer(answer.required(FlowAvps.AUTHORIZATION_TOKEN, Avp::data));
    }

    public Avps toAvps() {
        return Avps.of(FlowAvps.AUTHORIZATION_TOKEN.of(token));
    }

    /** Leaves the token out: whoever holds it can present it. */
    @Override
    public String toString() {
        return "AaAnswer";
    }
}
