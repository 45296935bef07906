package org.imstier.system.support;

import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.CallLeg;
import org.imstier.lab.sim.Phone;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.Status;

/** A UE's half of {@code a=pdfaddr}: it names the PDF that it already uses, and refuses a token of any other. */
public record PdfPreference(DiameterIdentity pdf) {
    /** The PDF that issued a token. */
    public static PdfPreference of(Octets token) {
        return new PdfPreference(AuthorizationToken.decode(token).pdf());
    }

    /** Names the PDF in an offer. */
    public String addTo(String sdp) {
        return sdp.replaceFirst("(?m)^m=", "a=pdfaddr:" + pdf + "\r\nm=");
    }

    /**
     * Takes an INVITE whose token is of this PDF, after refusing one that is not.
     *
     * @return the INVITE to answer; the second is taken whatever its token, since there will be no third
     */
    public SipRequest expectInvite(Phone phone, Audio audio) {
        SipRequest invite = phone.expectRequest(Method.INVITE);
        if (equals(of(CallLeg.tokenOf(invite)))) {
            return invite;
        }
        phone.respond(invite, Status.NOT_ACCEPTABLE_HERE.code(), addTo(audio.toSdp()));
        phone.expectRequest(Method.ACK);
        return phone.expectRequest(Method.INVITE);
    }
}
