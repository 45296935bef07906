package org.imstier.pcscf;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.service.Rehearsal;
import org.imstier.service.SampleCall;
import org.imstier.sip.message.MessageParser;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.Status;

/** Parses an INVITE and its answer, makes the AAR for their media, and encodes all three. */
record InviteRehearsal(AfRoute route) implements Rehearsal {
    private static final byte[] INVITE = ("""
            INVITE sip:callee@invalid SIP/2.0
            Via: SIP/2.0/UDP 192.0.2.1:5060;branch=z9hG4bK1;rport
            Max-Forwards: 70
            Route: <sip:192.0.2.3:5060;lr>, <sip:orig@192.0.2.4;lr>
            From: "Caller" <sip:caller@invalid>;tag=1
            To: <sip:callee@invalid>
            Call-ID: 1@192.0.2.1
            CSeq: 1 INVITE
            Contact: <sip:caller@192.0.2.1:5060>
            Content-Type: application/sdp

            """.replace("\n", "\r\n") + SampleCall.OFFER).getBytes(US_ASCII);

    @Override
    public List<Octets> run() {
        SipRequest invite = (SipRequest) MessageParser.parse(INVITE);
        SipMessage ok = MessageParser.parse(invite.response(Status.OK).encode());
        DiameterMessage aar =
                SampleCall.authorization(route.via(), invite.body().toUtf8(), SampleCall.ANSWER);
        return List.of(Octets.copyOf(invite.encode()), Octets.copyOf(ok.encode()), aar.encode());
    }
}
