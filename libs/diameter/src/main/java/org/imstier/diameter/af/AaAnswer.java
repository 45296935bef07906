package org.imstier.diameter.af;

import java.util.Optional;
import org.imstier.common.data.Octets;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.common.FlowAvps;

/** A successful AA-Answer (TS 29.209 6.3.2). The token is the same for the life of the session. */
public record AaAnswer(Octets token) {

    /** Empty if the answer has no token, as on Rx. */
    public static Optional<AaAnswer> read(Avps answer) {
        return answer.find(FlowAvps.AUTHORIZATION_TOKEN, avp -> new AaAnswer(avp.data()));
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
