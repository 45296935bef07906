package org.imstier.service;

import java.util.List;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.sdp.Exchange;
import org.imstier.policy.sdp.Party;

/** The media of a {@link Rehearsal}: an AMR call between two addresses for documentation (RFC 5737). */
public final class SampleCall {
    public static final IpAddress UE = IpAddress.of("192.0.2.1");
    public static final String OFFER = sdp(UE);
    public static final String ANSWER = sdp(IpAddress.of("192.0.2.2"));

    private static final Origin AF = new Origin(new DiameterIdentity("af.invalid"), new DiameterIdentity("invalid"));

    private SampleCall() {}

    /** The AAR for an offer of the UE and its answer. */
    public static DiameterMessage authorization(AfInterface via, String offer, String answer) {
        ServiceInformation media =
                new Exchange(Party.UE, offer, answer).toServiceInformation(UE, List.of(1), FlowStatus.ENABLED, null);
        UeIdentification ue = new UeIdentification(UeAddress.of(UE), null, null, null);
        return new AaRequest(new SessionId(AF.host() + ";" + via), ue, media, AaRequest.Standing.FINAL)
                .toInitialMessage(new AfRoute(via, AF, AF.realm()), null, List.of());
    }

    private static String sdp(IpAddress address) {
        return """
                v=0
                o=- 1 1 IN IP4 %1$s
                s=-
                c=IN IP4 %1$s
                t=0 0
                m=audio 5000 RTP/AVP 97
                b=AS:38
                b=RS:600
                b=RR:2000
                a=rtpmap:97 AMR/8000
                a=sendrecv
                """.formatted(address).replace("\n", "\r\n");
    }
}
