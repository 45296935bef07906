package org.imstier.pcscf.call;

import gov.nist.javax.sip.message.SIPMessage;
import java.util.List;
import java.util.Locale;
import org.imstier.common.data.Octets;
import org.imstier.sip.message.Headers;

/** The P-Media-Authorization header (RFC 3313). */
public final class MediaAuthorization {
    public static final String HEADER = "P-Media-Authorization";

    private MediaAuthorization() {}

    static void give(SIPMessage towardUe, Call call) {
        Octets token = call.authorization().token();
        if (token != null) {
            Headers.set(towardUe, HEADER, List.of(token.toHex().toUpperCase(Locale.ROOT)));
        }
    }
}
