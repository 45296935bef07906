package org.imstier.pcscf.sdp;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipRequest;

/** The session-level attribute {@code a=pdfaddr}: see docs/reference/wire-extensions.md. */
public final class PdfAddress {
    private static final String NAME = "pdfaddr";
    private static final Pattern ATTRIBUTE =
            Pattern.compile("(?imd)^[ \\t]*a=pdfaddr(?::|(?=\\s*$))([^\\r\\n]*)\\r?\\n?");
    private static final Pattern FIRST_MEDIA = Pattern.compile("(?md)^[ \\t]*m=");

    private PdfAddress() {}

    /** The attribute's value. The rest of the SDP need not be valid: that of a 488 often has no media. */
    public static Optional<String> of(SipMessage message) {
        return SdpBodies.unchecked(message)
                .filter(PdfAddress::mayBeIn)
                .map(sdp -> ATTRIBUTE.matcher(sdp).region(0, endOfSession(sdp)))
                .filter(Matcher::find)
                .map(found -> found.group(1).strip());
    }

    /** Sets the attribute, in the place of any that the SDP has. A request without SDP stays as it is. */
    public static SipRequest insert(SipRequest request, DiameterIdentity pdf) {
        return SdpBodies.edit(request, sdp -> {
            int end = endOfSession(sdp);
            String lineEnd = sdp.contains("\r\n") || !sdp.contains("\n") ? "\r\n" : "\n";
            String session =
                    ATTRIBUTE.matcher(sdp.substring(0, end)).replaceAll("").stripTrailing();
            return session + lineEnd + "a=pdfaddr:" + pdf + lineEnd + sdp.substring(end);
        });
    }

    private static int endOfSession(String sdp) {
        Matcher media = FIRST_MEDIA.matcher(sdp);
        return media.find() ? media.start() : sdp.length();
    }

    /** Few descriptions have the attribute, and this rules it out faster than the pattern does. */
    private static boolean mayBeIn(String sdp) {
        for (int at = sdp.indexOf('='); at >= 0; at = sdp.indexOf('=', at + 1)) {
            if (sdp.regionMatches(true, at + 1, NAME, 0, NAME.length())) {
                return true;
            }
        }
        return false;
    }
}
