package org.imstier.pcscf.routing;

import java.util.Optional;
import org.imstier.sip.message.Nonces;
import org.imstier.sip.message.Parameters;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.transport.LocalEnds;

/** The P-Charging-Vector header (RFC 7315 4.6), whose identifier ties a call's SIP records to those of its bearer. */
final class ChargingVector {
    static final String HEADER = "P-Charging-Vector";

    private ChargingVector() {}

    static Optional<String> idOf(SipRequest request) {
        return request.headers()
                .first(HEADER)
                .flatMap(line -> Parameters.parse(line).get("icid-value"))
                .filter(id -> !id.isEmpty());
    }

    static SipRequest withNewId(SipRequest request, LocalEnds ends) {
        String host = ends.all().get(0).advertised().uriHost();
        return request.mapHeaders(
                headers -> headers.with(HEADER, "icid-value=" + Nonces.next() + ";icid-generated-at=" + host));
    }
}
