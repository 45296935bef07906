package org.imstier.diameter.gq;

import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.policy.media.ServiceInformation;

/** AA-Request (6.3.1): opens an AF session or updates its media. Beyond the standard, it names the UE. */
public record AaRequest(SessionId session, UeIdentification ue, ServiceInformation service) {

    public static AaRequest read(DiameterMessage request) {
        return new AaRequest(request.sessionId(), ueOf(request), MediaAvps.read(request.avps()));
    }

    /** Reads the UE alone, which is all that an agent needs. A standard AF names it only in its flow descriptions. */
    public static UeIdentification ueOf(DiameterMessage request) {
        UeIdentification named = UeIdentification.read(request.avps());
        if (named.address() != null) {
            return named;
        }
        UeAddress described = MediaAvps.read(request.avps()).ueAddress().orElse(null);
        return new UeIdentification(described, named.imsi(), named.msisdn(), named.identity());
    }

    public DiameterMessage toMessage(Origin origin) {
        return DiameterMessage.request(
                Command.GQ_AA,
                session,
                origin,
                origin.realm(),
                MediaAvps.write(service).with(ue.toAvps()));
    }
}
