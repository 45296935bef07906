package org.imstier.pcscf.call;

import java.util.Locale;
import org.imstier.common.data.Octets;
import org.imstier.sip.message.Headers;

/** The P-Media-Authorization header (RFC 3313). */
public final class MediaAuthorization {
    public static final String HEADER = "P-Media-Authorization";

    private MediaAuthorization() {}

    static Headers give(Headers towardUe, Call call) {
        Octets token = call.authorization().token();
        return token == null
                ? towardUe
                : towardUe.replacing(HEADER, token.toHex().toUpperCase(Locale.ROOT));
    }
}
